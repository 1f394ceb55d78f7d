import { writeFileSync } from "node:fs";
import { referenceMarkdown } from "./reference-markdown";

writeFileSync(new URL("../../docs/functions.md", import.meta.url), referenceMarkdown());
