// The page's side of the worker. One question is in flight and one waits; a newer one takes the waiting one's place.
import type { Progress } from "../../index.js";
import { type Answer, type Kind, type Question, type Reply, type Request, workOf } from "../protocol.js";
import { contentsOf, type Source } from "./sources.js";

interface Ticket {
  source: Source;
  question: Question;
  /** Equal for questions that need the same computation. */
  work: string;
  resolve(answer: Answer): void;
  reject(error: Error): void;
}

/** How long an outdated fit may run on before its worker is replaced, beyond the time to read the file again. */
const GRACE_MS = 250;

export class Runner {
  private worker: Worker | undefined;
  /** The source that the worker has. */
  private held: Source | undefined;
  private running: (Ticket & { since: number }) | undefined;
  private waiting: Ticket | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** How long the data took to read and prepare, which a new worker would have to do again. */
  private readonly preparation = new Map<Kind, number>();

  constructor(
    private readonly url: string,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  /** The promise of a question that is overtaken before it is answered never settles. */
  ask<K extends Kind>(source: Source, asked: Question<K>): Promise<Answer<K>> {
    const question = asked as Question;
    const work = `${source.id} ${"recipe" in question ? workOf(question.recipe) : JSON.stringify(question)}`;
    return new Promise<Answer>((resolve, reject) => {
      this.waiting = { source, question, work, resolve, reject };
      clearTimeout(this.timer);
      if (!this.running) this.next();
      else if (this.running.work !== work) this.timer = setTimeout(() => this.interrupt(), this.patience(source));
    }) as Promise<Answer<K>>;
  }

  /** Abandons the question in flight. A fit cannot be asked to stop, so its worker is ended. */
  interrupt(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.held = undefined;
    this.next();
  }

  private patience(source: Source): number {
    const costs = source === this.held ? [...this.preparation.values()] : [];
    return costs.reduce((sum, each) => sum + each, GRACE_MS);
  }

  private next(): void {
    clearTimeout(this.timer);
    this.running = this.waiting && { ...this.waiting, since: performance.now() };
    this.waiting = undefined;
    if (!this.running) return;
    void this.send(this.running);
  }

  /** The files are read again for each worker, so that the page holds no copy of them. */
  private async send({ source, question }: Ticket): Promise<void> {
    this.worker ??= this.start();
    const { worker } = this;
    try {
      const [contents, buffers] = source === this.held ? [undefined, []] : await contentsOf(source);
      if (worker !== this.worker) return;
      worker.postMessage({ contents, question } satisfies Request, buffers);
      if (contents) this.preparation.clear();
      this.held = source;
    } catch (error) {
      if (worker === this.worker) this.receive({ kind: "error", message: (error as Error).message });
    }
  }

  private start(): Worker {
    const worker = new Worker(this.url);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => worker === this.worker && this.receive(data);
    worker.onerror = (event) => {
      this.running?.reject(new Error(`The worker stopped: ${event.message ?? "it could not start"}.`));
      this.interrupt();
    };
    return worker;
  }

  private receive(reply: Reply): void {
    const { running } = this;
    if (reply.kind === "progress") this.onProgress(reply.progress);
    if (reply.kind === "progress" || !running) return;
    const { kind } = running.question;
    // An answer that the worker remembered says nothing of what it cost.
    const cost = Math.max(performance.now() - running.since, this.preparation.get(kind) ?? 0);
    if (!("recipe" in running.question)) this.preparation.set(kind, cost);
    if (reply.kind === "answer") running.resolve(reply.answer);
    else running.reject(new Error(reply.message));
    this.next();
  }
}
