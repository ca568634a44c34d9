// The tree of responses: learnt from y, or given and checked.

import { InputError, mismatch, suggest } from "../../core/errors.js";
import { label, type Matrix } from "../../core/matrix.js";
import { type Checked, checkOptions } from "../../core/schema.js";
import { requireModerateUnits } from "../../core/units.js";
import { pliableWasm } from "../../generated/modules/pliable.js";
import { withArena } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/memory.js";
import { crossMoments, learnScaling } from "../../wasm/moments.js";
import { completeLinkage } from "./linkage.js";
import { type nodeOptions, type TreeOptions, treeOptions } from "./options.js";
import type { TreeNode } from "./types.js";

/** 1 − |correlation|. A constant response is uncorrelated with every other. */
function dissimilarities(y: Matrix): Matrix {
  requireMemory(y.cols * (y.rows + y.cols), `The correlations of ${y.cols} responses`);
  const correlations = withArena(pliableWasm, (arena) => {
    const rows = arena.matrix(y);
    learnScaling(arena, rows, true);
    return crossMoments(arena, rows, rows);
  });
  // Responses that are equal but for rounding must not set the scale of the heights.
  return { ...correlations, data: correlations.data.map((r) => (Math.abs(r) > 1 - 1e-12 ? 0 : 1 - Math.abs(r))) };
}

export function learnTree(y: Matrix, cut: number): TreeNode[] {
  const merges = completeLinkage(dissimilarities(y));
  const top = merges.at(-1)?.height || 1;
  const kept = merges.filter(({ height }, k) => k === 0 || height / top < cut);
  // From the top down: the product of the heights of the kept nodes that hold each response.
  const inherited = new Float64Array(y.cols).fill(1);
  const nodes = kept.reverse().map(({ members, height }) => {
    const weight = (1 - height / top) * inherited[members[0]];
    for (const d of members) inherited[d] *= height / top;
    return { responses: members, weight };
  });
  return nodes.reverse();
}

/**
 * Groups responses by complete linkage on 1 − |correlation|, with heights divided by the largest. Each
 * merge below `cut` is a node, and weighs 1 − its height, times the heights of its kept ancestors.
 */
export function tree(input: TreeOptions): TreeNode[] {
  const { y, cut } = checkOptions(treeOptions, input, "pliable.tree");
  requireModerateUnits("y", y, true);
  return learnTree(y, cut);
}

/** For each response, the others that share a node with it. */
export function relativesIn(nodes: readonly TreeNode[], count: number): number[][] {
  return Array.from({ length: count }, (_, d) => {
    const shared = nodes.flatMap(({ responses, weight }) => (weight > 0 && responses.includes(d) ? responses : []));
    return [...new Set(shared)].filter((other) => other !== d);
  });
}

function columnOf(name: string, response: number | string, { cols, colNames = [] }: Matrix): number {
  if (typeof response === "number") {
    if (response < cols) return response;
    throw mismatch(name, `a column of y, from 0 to ${cols - 1}`, response);
  }
  if (colNames.includes(response)) return colNames.indexOf(response);
  throw new InputError(
    `${name} is "${response}", which is not among the column names of y. ${suggest(response, colNames)}`,
  );
}

/** The caller's nodes with their responses as columns of y. Any two must be nested or disjoint. */
export function checkTree(given: readonly Checked<typeof nodeOptions>[], y: Matrix): TreeNode[] {
  const nodes = given.map(({ responses, weight }, k) => ({
    responses: responses.map((response, place) => columnOf(`tree[${k}].responses[${place}]`, response, y)),
    weight,
  }));
  const largestFirst = [...nodes.keys()].sort((a, b) => nodes[b].responses.length - nodes[a].responses.length);
  // The smallest node so far that holds each response. All of a new node's responses must share one.
  const holders = new Array<number>(y.cols).fill(-1);
  for (const k of largestFirst) {
    const { responses } = nodes[k];
    for (const holder of new Set(responses.map((d) => holders[d]))) {
      const outside = holder < 0 ? undefined : responses.find((d) => !nodes[holder].responses.includes(d));
      if (outside === undefined) continue;
      throw new InputError(
        `tree[${k}] and tree[${holder}] overlap without nesting: only the first has response ${label(y.colNames, outside)}. ` +
          "Any two nodes must be nested or disjoint.",
      );
    }
    for (const d of responses) {
      if (holders[d] === k)
        throw new InputError(`tree[${k}] has response ${label(y.colNames, d)} twice, and needs each once.`);
      holders[d] = k;
    }
  }
  return nodes;
}
