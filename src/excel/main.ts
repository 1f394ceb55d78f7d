import { startPage } from "./page";
import { startWorker } from "./workers";

// The page and its workers run the same script, so that it is downloaded once.
if (typeof document === "undefined") startWorker();
else startPage((document.currentScript as HTMLScriptElement).src);
