import { writeFileSync } from "node:fs";
import { thirdPartyNotices } from "./notices";
import { referenceMarkdown } from "./reference-markdown";

const docs = new URL("../../docs/", import.meta.url);
writeFileSync(new URL("functions.md", docs), referenceMarkdown());
writeFileSync(new URL("THIRD-PARTY-NOTICES.txt", docs), await thirdPartyNotices());
