import { Queue } from "./queue";
import type { Run } from "./run";

/** How many of the newest jobs are favoured, and for how many slices each, which come to about a second. */
const MOST_FAVOURED = 4;
const HEAD_START = 125;

/**
 * Jobs of one kind. Each new job gets one slice, which is all that most need. The newest few then get a head start,
 * so that the cell just edited does not wait on hundreds of long ones. The rest take turns, at most `capacity` at a
 * time to bound their memory, and any beyond that wait to start again.
 */
export class Lane {
  readonly fresh = new Queue<Run>();
  readonly favoured = new Queue<Run>();
  readonly running = new Queue<Run>();
  private readonly waiting = new Queue<Run>();

  constructor(private readonly capacity: number) {}

  /** Takes back a run that has had a slice from this queue, and needs more. */
  keep(run: Run, from: Queue<Run>): void {
    if (from === this.running || run.slices >= HEAD_START) return this.settle(run);
    this.favoured.add(run);
    if (this.favoured.length <= MOST_FAVOURED) return;
    const [oldest, ...rest] = this.favoured.takeAll().sort((a, b) => a.job.number - b.job.number);
    for (const newer of rest) this.favoured.add(newer);
    this.settle(oldest);
  }

  refill(): void {
    while (this.waiting.length > 0 && this.running.length < this.capacity) this.running.add(this.waiting.take()!);
  }

  private settle(run: Run): void {
    if (this.running.length < this.capacity) return this.running.add(run);
    run.discard();
    this.waiting.add(run);
  }
}
