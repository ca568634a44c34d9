import { checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/inspre.js";
import { Job } from "../../run/job.js";
import { makeCells } from "./cells.js";
import { type GuideOptions, guideOptions } from "./options.js";
import { PERCENT, requireFinite, runPass } from "./pass.js";
import type { GuideEffect } from "./types.js";

/** Each guide's shift in its own target, to choose guides by. They are in the order of the genes, then by name. */
export async function guideEffects(input: GuideOptions): Promise<GuideEffect[]> {
  const options = checkOptions(guideOptions, input, "inspre.guideEffects");
  const job = new Job(options, workerSource);
  const cells = makeCells(options);
  const { genes, labels, targets } = cells;
  const aims = new Map<string, number>();
  for (const [row, target] of targets.entries()) {
    if (target >= 0 && target < genes.length) aims.set(String(labels[row]), target);
  }
  const guides = [...aims].sort(([a, i], [b, j]) => i - j || (a < b ? -1 : 1));
  const position = new Map(guides.map(([guide], k) => [guide, k]));
  const slots = targets.map((target, row) => (target < 0 ? -1 : (position.get(String(labels[row])) ?? guides.length)));

  const { data } = await runPass(cells, job, PERCENT, (arena) => {
    const moments = arena.wasm.newMatrix(guides.length + genes.length, 3);
    const own = arena.indices(guides.map(([, gene]) => gene));
    return {
      add: (block, from, to) =>
        arena.wasm.inspreTallyGuides(moments, block, arena.indices(slots.subarray(from, to)), own),
      finish: () => arena.readMatrix(moments),
    };
  });

  const spoilt = new Set<string>();
  const found = guides.map(([guide, gene], k) => {
    const [m, mean, squares] = data.subarray(3 * k);
    const [c, controlMean, controlSquares] = data.subarray(3 * (guides.length + gene));
    if (!Number.isFinite(squares + controlSquares)) spoilt.add(genes[gene]);
    const standardError = Math.sqrt(squares / (m - 1) / m + controlSquares / (c - 1) / c);
    return { guide, gene: genes[gene], shift: mean - controlMean, standardError, cells: m };
  });
  requireFinite([...spoilt]);
  return found;
}
