import { checkOptions } from "../../core/schema.js";
import { Moment } from "../../generated/enums.js";
import type { Arena } from "../../generated/modules/inspre.js";
import { workerSource } from "../../generated/workers/inspre.js";
import { Job } from "../../run/job.js";
import { requireMemory } from "../../wasm/memory.js";
import { makeCells } from "./cells.js";
import { type GuideOptions, guideOptions } from "./options.js";
import { type Collector, PERCENT, requireFinite, runPass } from "./pass.js";
import type { GuideEffects, Normalize } from "./types.js";

/** Each guide's shift in its own target, to choose guides by. They are in the order of the genes, then by name. */
export async function guideEffects(input: GuideOptions): Promise<GuideEffects> {
  const options = checkOptions(guideOptions, input, "inspre.guideEffects");
  const job = new Job(options, workerSource);
  const cells = makeCells(options);
  const { genes, labels, targets, batches, batchCount } = cells;
  const aims = new Map<string, number>();
  for (const [row, target] of targets.entries()) {
    if (target >= 0 && target < genes.length) aims.set(String(labels[row]), target);
  }
  const guides = [...aims].sort(([a, i], [b, j]) => i - j || (a < b ? -1 : 1));
  const position = new Map(guides.map(([guide], k) => [guide, k]));
  const slots = targets.map((target, row) => (target < 0 ? -1 : (position.get(String(labels[row])) ?? guides.length)));

  requireMemory(
    Moment.Columns * (guides.length + genes.length) * batchCount,
    `${guides.length} guides in ${batchCount} batches`,
  );
  const open = (arena: Arena, normalize: Normalize): Collector<{ shifts: Float64Array[] }> => {
    const { wasm } = arena;
    const own = arena.indices(guides.map(([, gene]) => gene));
    const moments = wasm.inspreGuideMoments(own, genes.length, batchCount, normalize === "counts");
    return {
      add(block, from, to, sizes) {
        const [ofGuides, ofBatches] = [slots, batches].map((values) => arena.indices(values.subarray(from, to)));
        wasm.inspreTallyGuides(moments, block, ofGuides, ofBatches, sizes);
      },
      finish: () => ({ shifts: guides.map((_, k) => arena.readVector(wasm.inspreGuideShift(moments, k))) }),
    };
  };
  const { shifts } = await runPass(cells, { job, units: PERCENT, open });

  const spoilt = new Set<string>();
  const found = guides.flatMap(([guide, gene], k) => {
    const [shift, standardError, count, squares] = shifts[k];
    if (count === 0) return [];
    if (!Number.isFinite(squares)) spoilt.add(genes[gene]);
    return [{ guide, gene: genes[gene], shift, standardError, cells: count }];
  });
  requireFinite([...spoilt]);
  return job.warnings.length > 0 ? Object.assign(found, { warnings: job.warnings }) : found;
}
