/**
 * Work that pauses every few milliseconds, so that a scheduler can share a thread and cancel by dropping it.
 * Tasks compose with `yield*`. Where a task pauses never changes its result.
 */
export type Task<Result> = Generator<void, Result, void>;

/** Runs a task to its end without pausing. */
export function finish<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
