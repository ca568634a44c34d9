// Runs independent tasks on the calling thread, on workers, or on both. A task's output depends on
// its input alone, so where it runs can be decided by the clock without changing any result.
import { builtin } from "../core/builtin.js";
import type { Job } from "./job.js";
import type { Task } from "./task.js";
import { Thread } from "./thread.js";

/** With `workers: "auto"`, the calling thread works alone for this long: a few times a worker's start-up. */
const RECRUIT_AFTER_MS = 80;
/** Each worker holds a problem of its own, so memory limits them as much as cores do. */
const MAX_AUTO_WORKERS = 7;

function spareCores(): number {
  const os = builtin("node:os");
  return Math.min((globalThis.navigator?.hardwareConcurrency ?? os?.availableParallelism() ?? 1) - 1, MAX_AUTO_WORKERS);
}

class Pool<In, Out> {
  private readonly outputs: Out[] = [];
  private readonly threads: Thread[] = [];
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
    signal?.addEventListener("abort", this.abort);
    if (onIteration || workers === 0) this.workHere();
    else if (workers !== "auto") this.recruit(workers);
    else {
      this.recruitAt = performance.now() + RECRUIT_AFTER_MS;
      this.workHere();
    }
  }

  private readonly abort = (): void => this.fail(this.job.settings.signal?.reason);

  private readonly fail = (error: unknown): void => {
    this.close();
    this.reject(error);
  };

  private close(): void {
    this.closed = true;
    this.job.settings.signal?.removeEventListener("abort", this.abort);
    for (const thread of this.threads.splice(0)) thread.close();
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

  private recruit(count: number): void {
    const waiting = this.inputs.length - this.started;
    for (let k = 0; k < Math.min(count, waiting); k++) this.workThere().catch(this.fail);
  }

  private async workThere(): Promise<void> {
    let thread: Thread;
    try {
      thread = new Thread({ url: this.job.settings.workerUrl, source: this.job.workerSource }, (units) =>
        this.job.advance(units),
      );
      this.threads.push(thread);
      const modules = Object.fromEntries(this.task.modules.map((module) => [module.name, module.compile()]));
      await thread.ask({ kind: "start", modules });
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      this.job.warn(`Workers could not start, so the work ran on the calling thread (${cause}).`);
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
