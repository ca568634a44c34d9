// A worker's side of the pool.
import { builtin } from "../core/builtin.js";
import { adoptModules } from "../wasm/module.js";
import { finish } from "./steps.js";
import type { Reply, Request, Task } from "./task.js";

/** Answers the pool's requests with `tasks`, until the pool ends this thread. */
export function serve(tasks: readonly Task<never, unknown>[]): void {
  const port = builtin("node:worker_threads")?.parentPort;
  const reply = (message: Reply): void => (port ? port.postMessage(message) : postMessage(message));

  function answer(request: Request): unknown {
    if (request.kind === "start") return adoptModules(request.modules);
    const task = tasks.find(({ name }) => name === request.task);
    if (!task) throw new Error(`The worker has no task "${request.task}": it is from another version of sparsefit.`);
    return finish(task.run(request.input as never), (units) => reply({ kind: "progress", units }));
  }

  function receive(request: Request): void {
    try {
      reply({ kind: "done", output: answer(request) });
    } catch (error) {
      const { name, message } = error instanceof Error ? error : new Error(String(error));
      reply({ kind: "failed", name, message });
    }
  }

  if (port) port.on("message", receive);
  else globalThis.onmessage = (event: MessageEvent<Request>) => receive(event.data);
}
