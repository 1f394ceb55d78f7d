import { writeFileSync } from "node:fs";
import { RECORD, breaches, currentRecord, releasedRecord } from "./record";

const current = currentRecord();
const broken = releasedRecord().flatMap((released) =>
  breaches(
    released,
    current.find(({ id }) => id === released.id),
  ),
);
if (broken.length > 0) throw new Error(`The record only grows, but:\n${broken.join("\n")}`);
writeFileSync(RECORD, current.map((line) => `${JSON.stringify(line)}\n`).join(""));
