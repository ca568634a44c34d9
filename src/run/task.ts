// A unit of parallel work, and the messages that carry it.
import type { Compiled, WasmModule } from "../wasm/module.js";
import type { Steps } from "./steps.js";

/** Plain data in and plain data out. A worker finds it by name among those of its model's tasks.ts. */
export interface Task<In, Out> {
  readonly name: string;
  /** Those that it runs on, which a worker must be sent. */
  readonly modules: readonly WasmModule[];
  readonly run: (input: In) => Steps<Out>;
}

export type Request = { kind: "start"; modules: Compiled } | { kind: "run"; task: string; input: unknown };

export type Reply =
  | { kind: "progress"; units: number }
  | { kind: "done"; output: unknown }
  | { kind: "failed"; name: string; message: string };
