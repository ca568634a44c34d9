import { cellsOf, type Sequence } from "../../core/convert.js";
import { mismatch } from "../../core/errors.js";
import { requireCount } from "../../core/shapes.js";
import { clusterWasm } from "../../generated/modules/cluster.js";
import { withArena } from "../../wasm/arena.js";
import { encode } from "./labels.js";

type Labels = Sequence<number | string | boolean>;

/** The adjusted Rand index of two labellings whose labels are whole numbers below `count`. */
export function agreement(a: ArrayLike<number>, b: ArrayLike<number>, count: number): number {
  return withArena(clusterWasm, (arena) => arena.wasm.clusterRandIndex(arena.indices(a), arena.indices(b), count));
}

function checkLabels(input: unknown, name: string): number[] {
  const labels = cellsOf(input, name);
  if (!labels?.length) throw mismatch(name, "an array of one or more labels", input);
  for (let i = 0; i < labels.length; i++) {
    const each = labels[i];
    if (each === undefined || typeof each === "object" || Number.isNaN(each))
      throw mismatch(`${name} at row ${i}`, "a number or a string", each);
  }
  return encode(labels);
}

/** How far two labellings of the same rows agree: 1 for the same partition, and 0 on average for unrelated ones. */
export function adjustedRandIndex(a: Labels, b: Labels): number {
  const [first, second] = [checkLabels(a, "The first labelling"), checkLabels(b, "The second labelling")];
  requireCount("The second labelling", second.length, first.length, "rows of the first");
  return agreement(first, second, first.length);
}
