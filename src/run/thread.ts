// One worker, the same in every runtime.
import { builtin } from "../core/builtin.js";
import { InputError } from "../core/errors.js";
import type { Reply, Request } from "./task.js";

interface Port {
  postMessage(request: Request): void;
  terminate(): unknown;
}

/** A worker's code: the file at the caller's `url`, or else the embedded `source`. */
interface Script {
  url: string | URL | undefined;
  source: string;
}

const blobUrls = new Map<string, string>();

function blobUrlOf(source: string): string {
  const url = blobUrls.get(source) ?? URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  blobUrls.set(source, url);
  return url;
}

function openPort({ url, source }: Script, receive: (reply: Reply) => void, die: (cause: string) => void): Port {
  const threads = builtin("node:worker_threads");
  if (threads) {
    const file = typeof url === "string" && url.startsWith("file:") ? new URL(url) : url;
    return new threads.Worker(file ?? source, { eval: file === undefined, execArgv: [] })
      .on("message", receive)
      .on("messageerror", (error) => die(error.message))
      .on("error", (error) => die(error.message))
      .on("exit", (code) => die(`it exited with code ${code}`));
  }
  const worker = new Worker(url ?? blobUrlOf(source));
  worker.onmessage = (event: MessageEvent<Reply>) => receive(event.data);
  worker.onmessageerror = () => die("a message could not be read");
  worker.onerror = (event) => {
    event.preventDefault();
    die(event.message ?? "its script could not be loaded");
  };
  return worker;
}

interface Pending {
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

export class Thread {
  private readonly port: Port;
  private pending: Pending | undefined;
  private death: Error | undefined;

  constructor(
    script: Script,
    private readonly onUnits: (units: number) => void,
  ) {
    this.port = openPort(
      script,
      (reply) => this.receive(reply),
      (cause) => {
        this.death ??= new Error(`A worker died: ${cause}`);
        this.pending?.reject(this.death);
      },
    );
  }

  /** Sends a request, and waits for its answer. One at a time. */
  ask(request: Request): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.death) throw this.death;
      this.pending = { resolve, reject };
      this.port.postMessage(request);
    });
  }

  /** Ends the thread at once. A request in flight is never answered. In Node, the result settles when it is gone. */
  close(): unknown {
    this.pending = undefined;
    return this.port.terminate();
  }

  private receive(reply: Reply): void {
    const { pending } = this;
    if (!pending) return;
    try {
      if (reply.kind === "failed") throw new (reply.name === "InputError" ? InputError : Error)(reply.message);
      if (reply.kind === "done") pending.resolve(reply.output);
      else this.onUnits(reply.units);
    } catch (error) {
      this.pending = undefined;
      pending.reject(error);
    }
  }
}
