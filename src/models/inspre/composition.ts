// Sizes that are totals over too few genes. See assembly/models/inspre/composition.ts.
import { listed } from "../../core/listed.js";
import { Design } from "../../generated/enums.js";
import type { Arena } from "../../generated/modules/inspre.js";
import type { Pointer } from "../../wasm/pointer.js";

/** A median needs three other genes to outvote one that responds. */
const FEWEST_GENES = 4;

/** Returns a warning of the targets that swing the totals. If `mend`, it corrects the shifts in `all`, of one fold. */
export function mendTotals(
  arena: Arena,
  { all, expected, design }: Record<"all" | "expected" | "design", Pointer<"Matrix">>,
  genes: readonly string[],
  mend = false,
): string[] {
  const { data } = arena.readMatrix(design);
  const swung = [...genes.keys()].filter((i) => data[i * Design.Columns + Design.Swung]);
  const medians = mend && genes.length >= FEWEST_GENES;
  if (mend) arena.wasm.inspreMendTotals(arena.wasm.inspreSums(all), expected, design, medians);
  if (swung.length === 0) return [];
  const outcome = medians
    ? "so its effects were measured from the median gene's"
    : "which looks like an effect on all the rest";
  return [
    `Targeting ${listed(swung.map((i) => genes[i]))} changes much of a cell's total through a single gene, ${outcome}. ` +
      "Give each cell's total over the whole genome as the option sizes.",
  ];
}
