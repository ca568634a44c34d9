// Runs independent tasks on the calling thread, on workers, or on both. A task's output depends on
// its input alone, so where it runs can be decided by the clock without changing any result.
import { isObject } from "../core/convert.js";
import { onAbort } from "./abort.js";
import type { Job } from "./job.js";
import { type Claimant, claim, spareCores, vacate, withdraw, workersThatFit } from "./seats.js";
import type { Task } from "./task.js";
import { Thread } from "./thread.js";

/** With `workers: "auto"`, the calling thread works alone for this long: a few times a worker's start-up. */
const RECRUIT_AFTER_MS = 80;

/** A seat among the workers, which is empty until its thread starts. */
interface Seat {
  thread?: Thread;
}

class Pool<In, Out> implements Claimant {
  private readonly outputs: Out[] = [];
  private readonly seats = new Set<Seat>();
  /** The most workers that there may be, counting those of other calls. */
  private limit = 0;
  private stopListening: (() => void) | undefined;
  private started = 0;
  private finished = 0;
  private closed = false;
  private workingHere = false;
  private recruitAt = Infinity;

  constructor(
    private readonly task: Task<In, Out>,
    private readonly inputs: readonly (() => In)[],
    private readonly job: Job,
    private readonly resolve: (outputs: Out[]) => void,
    private readonly reject: (error: unknown) => void,
  ) {}

  start(): void {
    const { workers = "auto", onIteration, signal } = this.job.settings;
    this.stopListening = signal && onAbort(signal, () => this.fail(signal.reason));
    if (onIteration || workers === 0) this.workHere();
    else if (workers !== "auto") this.recruit(workers);
    else {
      this.recruitAt = performance.now() + RECRUIT_AFTER_MS;
      this.workHere();
    }
  }

  wants(taken: number): boolean {
    return taken < this.limit && this.seats.size < this.inputs.length - this.started;
  }

  seat(ended: Promise<unknown>): void {
    const seat = {};
    this.seats.add(seat);
    ended.then(() => this.workThere(seat)).then(() => this.leave(seat), this.fail);
  }

  private leave(seat: Seat): void {
    if (this.seats.delete(seat)) vacate(seat.thread?.close());
  }

  private readonly fail = (error: unknown): void => {
    this.close();
    this.reject(error);
  };

  private close(): void {
    this.closed = true;
    this.stopListening?.();
    withdraw(this);
    for (const seat of this.seats) this.leave(seat);
  }

  /** Takes tasks from the queue until none is left. */
  private async drain(run: (input: In) => Promise<Out>): Promise<void> {
    while (!this.closed && this.started < this.inputs.length) {
      const index = this.started++;
      this.outputs[index] = await run(this.inputs[index]());
      if (++this.finished < this.inputs.length) continue;
      this.close();
      this.resolve(this.outputs);
    }
  }

  private workHere(): void {
    if (this.workingHere) return;
    this.workingHere = true;
    this.drain((input) => this.job.drive(this.task.run(input), () => this.onPause())).catch(this.fail);
  }

  private onPause(): void {
    if (this.closed) throw new Error("The job has already failed.");
    if (this.recruitAt === Infinity || performance.now() < this.recruitAt) return;
    this.recruitAt = Infinity;
    this.recruit(spareCores());
  }

  /** While other calls have all the workers, this one works where it is, so that it never waits on them. */
  private recruit(count: number): void {
    this.limit = Math.min(count, workersThatFit());
    claim(this);
    if (this.seats.size === 0) this.workHere();
  }

  private async workThere(seat: Seat): Promise<void> {
    if (this.closed || this.started === this.inputs.length) return;
    const { settings, workerSource: source } = this.job;
    let thread: Thread;
    try {
      thread = new Thread({ url: settings.workerUrl, source }, (units) => this.job.advance(units));
      seat.thread = thread;
      const modules = Object.fromEntries(this.task.modules.map((module) => [module.name, module.compile()]));
      await thread.ask({ kind: "start", modules });
    } catch (error) {
      const cause = isObject(error) ? error.message : error;
      this.job.warn(`Workers could not start, so the work ran on the calling thread (${cause}).`);
      withdraw(this);
      return this.workHere();
    }
    await this.drain((input) => thread.ask({ kind: "run", task: this.task.name, input }) as Promise<Out>);
  }
}

/** Runs `task` on each input, which is made only when its turn comes. The outputs are in the same order. */
export function runTasks<In, Out>(task: Task<In, Out>, inputs: readonly (() => In)[], job: Job): Promise<Out[]> {
  return new Promise((resolve, reject) => {
    job.advance(0);
    if (inputs.length === 0) resolve([]);
    else new Pool(task, inputs, job, resolve, reject).start();
  });
}
