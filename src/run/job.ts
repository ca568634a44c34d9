import type { Checked } from "../core/schema.js";
import type { jobOptions } from "./options.js";
import { Pacer, type Steps } from "./steps.js";

export type JobSettings = Partial<Checked<typeof jobOptions>> & { onIteration?: unknown };

/** One asynchronous call: its progress, its abort signal and its warnings. */
export class Job {
  readonly warnings: string[] = [];
  private readonly pacer = new Pacer();
  private done = 0;
  private total = 0;
  private foreseen = 0;

  /** `workerSource` is the code of a worker that knows the model's tasks. */
  constructor(
    readonly settings: JobSettings,
    readonly workerSource: string,
  ) {
    settings.signal?.throwIfAborted();
  }

  /** Adds to the units of work that progress is measured against. */
  expect(units: number): void {
    this.total += units;
    this.report();
  }

  /** Gives the total in advance, so that the share done does not fall when a later stage adds its units. */
  foresee(total: number): void {
    this.foreseen = total;
  }

  /** Records finished units. Throws if the caller has aborted, as a progress callback may. */
  advance(units: number): void {
    this.settings.signal?.throwIfAborted();
    if (units === 0) return;
    this.done += units;
    this.report();
  }

  warn(...messages: string[]): void {
    for (const message of messages) if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  /** Runs work on the calling thread without blocking it. `onPause` may end it by throwing. */
  drive<T>(steps: Steps<T>, onPause?: () => void): Promise<T> {
    return this.pacer.drive(steps, (units) => {
      onPause?.();
      this.advance(units);
    });
  }

  private report(): void {
    this.settings.onProgress?.({ done: this.done, total: Math.max(this.total, this.foreseen) });
    this.settings.signal?.throwIfAborted();
  }
}
