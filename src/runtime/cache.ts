import type { Frame } from "../functions/worksheet-function";

const ENTRY_BYTES = 200;
const ROW_BYTES = 40;
const CELL_BYTES = 16;

/** About how much memory an entry holds. It stops counting beyond `limit`. */
function bytesOf(key: string, { table, history }: Frame, limit: number): number {
  let bytes = ENTRY_BYTES + key.length + history.length * (ROW_BYTES + 4 * CELL_BYTES);
  for (const row of table) {
    bytes += ROW_BYTES + row.length * CELL_BYTES;
    for (const cell of row)
      if (typeof cell !== "number") bytes += (typeof cell === "string" ? cell : cell.message).length;
    if (bytes > limit) break;
  }
  return bytes;
}

/** The most recently used results. It is bounded by size and not by count, since a result has 1 to 250,000 cells. */
export class ResultCache {
  private readonly entries = new Map<string, { frame: Frame; bytes: number }>();
  private bytes = 0;

  constructor(private readonly capacity = 4 * 2 ** 20) {}

  get(key: string): Frame | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.frame;
  }

  /** Keeps a result that is not yet here, unless it would push out too many others. */
  add(key: string, frame: Frame): void {
    const share = this.capacity / 4;
    const bytes = bytesOf(key, frame, share);
    if (bytes > share) return;
    this.entries.set(key, { frame, bytes });
    this.bytes += bytes;
    if (this.bytes <= this.capacity) return;
    for (const [oldest, entry] of this.entries) {
      this.entries.delete(oldest);
      this.bytes -= entry.bytes;
      if (this.bytes <= this.capacity - share) break;
    }
  }
}
