// A unit of parallel work, and the messages that carry it.
import type { Steps } from "./steps.js";

/** Plain data in and plain data out. A worker finds it by name among those that src/worker.ts lists. */
export interface Task<In, Out> {
  readonly name: string;
  readonly run: (input: In) => Steps<Out>;
}

export type Request = { kind: "start"; module: WebAssembly.Module } | { kind: "run"; task: string; input: unknown };

export type Reply =
  | { kind: "progress"; units: number }
  | { kind: "done"; output: unknown }
  | { kind: "failed"; name: string; message: string };
