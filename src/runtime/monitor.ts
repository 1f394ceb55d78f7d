import type { Frame } from "../functions/worksheet-function";
import { oncePerTurn } from "./turn";

/** `stopped` is by the user, whose cells keep the last estimate; `cancelled` means that no cell wants it any more. */
export type StreamState = "running" | "finished" | "stopped" | "cancelled";

/** A stream as the pane sees it. One object stands for the stream all its life, and cells with equal arguments share it. */
export interface StreamRecord {
  readonly number: number;
  readonly id: string;
  /** As grids, with `null` for an omitted one. Empty if they are too large to keep. */
  readonly args: readonly unknown[];
  readonly state: StreamState;
  /** The latest, if there has been one. */
  readonly frame?: Frame;
  /** Ends the work. Its cells keep their last estimates, with the status `stopped`. */
  stop(): void;
}

const MOST_RECENT = 20;

/** The running streams, and the last few that finished or were stopped. */
export class Monitor {
  private readonly running = new Set<StreamRecord>();
  private readonly recent: StreamRecord[] = [];
  private readonly listeners = new Set<() => void>();
  private readonly announce = oncePerTurn(() => this.listeners.forEach((listener) => listener()));

  /** Newest first. */
  streams(): StreamRecord[] {
    return [...this.running, ...this.recent].sort((a, b) => b.number - a.number);
  }

  /** Calls back after any change, at most once a turn. Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Notes that a stream has started, has a new frame or has ended. */
  note(record: StreamRecord): void {
    if (record.state === "running") this.running.add(record);
    else if (this.running.delete(record) && record.state !== "cancelled") this.recent.push(record);
    if (this.recent.length > MOST_RECENT) this.recent.shift();
    if (this.listeners.size > 0) this.announce();
  }
}
