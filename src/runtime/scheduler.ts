import { findFunction } from "../functions/catalogue";
import type { Table } from "../functions/cell";
import { evaluate } from "../functions/evaluate";
import type { Frame } from "../functions/worksheet-function";
import type { Task } from "../math/task";
import type { Executor, Job, Update } from "./job";
import { Queue } from "./queue";
import { SLICE, oncePerTurn, runFor } from "./turn";

/** The least time between a stream's frames, in milliseconds. Excel shows about two a second, and the pane more. */
const FRAME_INTERVAL = 100;

/** A job and how far it has come. */
class Run {
  cancelled = false;
  private task?: Task<Table>;
  private frame?: () => Frame;
  private unseen = false;
  private nextFrameAt = 0;

  constructor(readonly job: Job) {}

  /** Works for one slice, and gives the result or a frame if there is one to show. */
  advance(): Update | undefined {
    const { number: job, id, args } = this.job;
    this.task ??= evaluate(id, args, (frame) => {
      this.frame = frame;
      this.unseen = true;
    });
    const step = runFor(this.task, SLICE);
    if (step.done) return { job, done: true, table: step.value, history: this.frame?.().history ?? [] };
    const now = performance.now();
    if (!this.frame || !this.unseen || now < this.nextFrameAt) return undefined;
    const frame = this.frame();
    this.unseen = false;
    // A large table is shown less often, so that showing it stays a small part of the work.
    this.nextFrameAt = now + Math.max(FRAME_INTERVAL, 20 * (performance.now() - now));
    return { job, done: false, ...frame };
  }

  /** Frees the work so far. If the run goes on, it starts again. */
  discard(): void {
    this.task = this.frame = undefined;
  }
}

/**
 * Jobs of one kind. Each new job gets one slice, which is all that most need. The rest take turns, at most `capacity`
 * at a time to bound their memory, and any beyond that wait to start again.
 */
class Lane {
  readonly fresh = new Queue<Run>();
  readonly running = new Queue<Run>();
  private readonly waiting = new Queue<Run>();

  constructor(private readonly capacity: number) {}

  keep(run: Run): void {
    if (this.running.length < this.capacity) return this.running.add(run);
    run.discard();
    this.waiting.add(run);
  }

  refill(): void {
    while (this.waiting.length > 0 && this.running.length < this.capacity) this.running.add(this.waiting.take()!);
  }
}

export interface SchedulerEvents {
  /** Called after every slice, with or without news. */
  report(updates: Update[]): void;
  /** Called with a suspect job's number as its slice starts, and with none as it ends. */
  watch?(job?: number): void;
}

/** Shares one thread among jobs. Quick calls, slow calls and streams get equal time, so that no kind starves another. */
export class Scheduler implements Executor {
  private readonly quick = new Lane(16);
  private readonly slow = new Lane(16);
  private readonly streams = new Lane(256);
  private readonly rota = [this.quick, this.slow, this.streams].flatMap((lane) => [
    { lane, queue: lane.fresh },
    { lane, queue: lane.running },
  ]);
  private readonly runs = new Map<number, Run>();
  private readonly wake = oncePerTurn(() => this.slice());

  constructor(private readonly events: SchedulerEvents) {}

  start(job: Job): void {
    const target = findFunction(job.id);
    const run = new Run(job);
    this.runs.set(job.number, run);
    (target?.streams ? this.streams : target?.quick ? this.quick : this.slow).fresh.add(run);
    this.wake();
  }

  cancel(job: number): void {
    const run = this.runs.get(job);
    if (!run) return;
    run.cancelled = true;
    run.discard();
    this.runs.delete(job);
  }

  private slice(): void {
    const index = this.rota.findIndex(({ queue }) => queue.length > 0);
    if (index < 0) return;
    const [{ lane, queue }] = this.rota.splice(index, 1);
    this.rota.push({ lane, queue });
    const updates: Update[] = [];
    for (const end = performance.now() + SLICE; queue.length > 0 && performance.now() < end;) {
      const run = queue.take()!;
      if (run.cancelled) continue;
      const update = this.advance(run);
      if (update) updates.push(update);
      if (update?.done) this.runs.delete(update.job);
      else lane.keep(run);
    }
    lane.refill();
    this.wake();
    this.events.report(updates);
  }

  private advance(run: Run): Update | undefined {
    if (!run.job.suspect) return run.advance();
    this.events.watch?.(run.job.number);
    const update = run.advance();
    this.events.watch?.();
    return update;
  }
}
