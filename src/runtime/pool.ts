import type { Executor, Job, Update } from "./job";
import type { Spawn } from "./protocol";
import { Scheduler } from "./scheduler";
import { WorkerLink } from "./worker-link";

export interface PoolOptions {
  /** With none, or without `spawn`, jobs run in slices on this thread. */
  readonly workers?: number;
  readonly spawn?: Spawn;
  /** How long a worker may owe a message before it is given up, in milliseconds. */
  readonly patience?: number;
}

export interface PoolEvents {
  update(update: Update): void;
  /** The job hung a worker, and will not be tried again. */
  hung(job: number): void;
}

/** A worker is done without once it and its replacements have failed this often, with no job finished in between. */
const MOST_FAILURES = 3;
/** Patience is counted in checks and not read from the clock, so that a machine waking from sleep loses no worker. */
const CHECKS = 10;

/** Spreads jobs over workers, replaces the workers that fail, and runs the jobs itself when there are none. */
export class Pool implements Executor {
  /** Each worker, with the failures of those it replaced. */
  private readonly links = new Map<WorkerLink, number>();
  private readonly local = new Scheduler({ report: (updates) => updates.forEach(this.events.update) });
  private readonly awaitingLoad: (() => void)[] = [];
  private watchdog?: ReturnType<typeof setInterval>;

  constructor(
    private readonly options: PoolOptions,
    private readonly events: PoolEvents,
  ) {
    for (let count = 0; count < (options.workers ?? 0); count++) this.addWorker(0);
  }

  get workers(): number {
    return this.links.size;
  }

  /** Calls back once every worker has loaded or been done without. */
  whenLoaded(callback: () => void): void {
    this.awaitingLoad.push(callback);
    this.announceLoad();
  }

  start(job: Job): void {
    // Calls of one function cost about the same, so sharing out each function's calls shares out the work.
    let best: WorkerLink | undefined;
    for (const link of this.links.keys())
      if (!best || (link.count(job.id) - best.count(job.id) || link.jobs.size - best.jobs.size) < 0) best = link;
    (best ?? this.local).start(job);
    if (best) this.watch();
  }

  cancel(job: number): void {
    this.local.cancel(job);
    for (const link of this.links.keys()) link.cancel(job);
  }

  close(): void {
    for (const link of this.links.keys()) link.close();
    this.links.clear();
    this.check();
    this.announceLoad();
  }

  private addWorker(failures: number): void {
    const { spawn } = this.options;
    if (!spawn || failures >= MOST_FAILURES) return;
    try {
      const link: WorkerLink = new WorkerLink(spawn, {
        update: (update) => {
          if (update.done && this.links.has(link)) this.links.set(link, 0);
          this.events.update(update);
        },
        loaded: () => this.announceLoad(),
        failed: () => this.replace(link, this.links.get(link)! + 1, [...link.jobs.values()]),
      });
      this.links.set(link, failures);
      this.watch();
    } catch {
      // This host allows no workers, as on a page opened from a file.
    }
  }

  private replace(link: WorkerLink, failures: number, jobs: readonly Job[]): void {
    link.close();
    this.links.delete(link);
    this.addWorker(failures);
    for (const job of jobs) this.start(job);
    this.announceLoad();
  }

  /**
   * A worker can die without an event, or be hung by a job. Its jobs are tried again as suspects, for which a worker
   * says when it enters and leaves them. So a second silence tells which job to fail, and the others are unharmed.
   */
  private replaceSilent(link: WorkerLink): void {
    const culprit = link.inside;
    const failures = !link.loaded ? MOST_FAILURES : culprit === undefined ? this.links.get(link)! + 1 : 0;
    const others = [...link.jobs.values()].filter(({ number }) => number !== culprit);
    const suspects = others.map((job) => ({ ...job, suspect: link.loaded }));
    this.replace(link, failures, suspects);
    if (culprit !== undefined) this.events.hung(culprit);
  }

  private announceLoad(): void {
    if ([...this.links.keys()].every(({ loaded }) => loaded))
      for (const callback of this.awaitingLoad.splice(0)) callback();
  }

  private watch(): void {
    this.watchdog ??= setInterval(() => this.check(), (this.options.patience ?? 10_000) / CHECKS);
  }

  private check(): void {
    const owing = [...this.links.keys()].filter((link) => !link.loaded || link.jobs.size > 0);
    if (owing.length === 0) {
      clearInterval(this.watchdog);
      this.watchdog = undefined;
    }
    for (const link of owing) if (++link.silentChecks > CHECKS) this.replaceSilent(link);
  }
}
