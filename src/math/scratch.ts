import { NoAnswerError } from "./errors";
import { heap } from "./kernels";

/** An index into `heap`. */
export type Address = number;

/** The first 64 kB hold the kernels' constants. */
let top: Address = 8192;
let end: Address = heap.length;

/** Room for `count` doubles, holding anything, until the enclosing `withScratch` returns. */
export function allocate(count: number): Address {
  const at = top;
  if (!(at + count + 1 <= end)) throw new NoAnswerError("This case needs more than the 64 MB of working memory.");
  top = at + ((count + 1) & ~1);
  return at;
}

/** A scratch copy of the values. */
export function place(values: ArrayLike<number>): Address {
  const at = allocate(values.length);
  heap.set(values, at);
  return at;
}

/** Room that is never freed, for tables that every job shares. */
export function reserve(count: number): Address {
  end -= (count + 1) & ~1;
  return end;
}

/** Runs `work` and frees what it allocated. Tasks interleave, so nothing in scratch may be held across a `yield`. */
export function withScratch<Result>(work: () => Result): Result {
  const mark = top;
  try {
    return work();
  } finally {
    top = mark;
  }
}

/** Frees the latest allocation, which starts `at`. Its contents stay until the next one. */
export function release(at: Address): void {
  top = at;
}
