import type { Command, Report, Spawn } from "../runtime/protocol";
import { serveJobs } from "../runtime/worker-service";

/** Starts workers that run the script at this address. */
export function spawnFrom(script: string): Spawn {
  // A worker made from a blob is bound by the page's Content-Security-Policy. One made from an address is not.
  const loader = URL.createObjectURL(
    new Blob([`importScripts(${JSON.stringify(script)})`], { type: "text/javascript" }),
  );
  return ({ report, fail }) => {
    const worker = new Worker(loader);
    worker.onmessage = ({ data }: MessageEvent<Report>) => report(data);
    worker.onerror = worker.onmessageerror = (event: Event) => {
      event.preventDefault();
      fail();
    };
    return { send: (commands) => worker.postMessage(commands), terminate: () => worker.terminate() };
  };
}

export function startWorker(): void {
  const obey = serveJobs((report) => self.postMessage(report));
  self.onmessage = ({ data }: MessageEvent<Command[]>) => obey(data);
  self.onmessageerror = () => {
    throw new Error("The worker could not read a message.");
  };
}
