import { isMatrix, isVector, type Kind, nameAt } from "../../io/kind.js";
import type { ResultTable } from "../../io/table/write.js";
import { pairsOf } from "../../models/jade/pairs.js";
import { regions } from "../../models/jade/regions.js";
import type { Fit, Region } from "../../models/jade/types.js";

/** A row for each region, with its groups as "a b | c" and each pair's mean difference. */
export function regionTable({ fitted }: Fit, found: readonly Region[]): ResultTable {
  const name = (group: number): string => nameAt(fitted.colNames, group);
  const pairs = pairsOf(fitted.cols).map(([j, l]) => `${name(j)} - ${name(l)}`);
  return {
    columns: ["start", "end", "sites", "partition", ...pairs],
    rows: found.map(({ start, end, sites, partition, meanDifferences }) => [
      start,
      end,
      sites,
      partition.map((groups) => groups.map(name).join(" ")).join(" | "),
      ...meanDifferences,
    ]),
  };
}

export const results: Kind<Fit> = {
  penalties: ["lambda", "gamma"],
  fields: { fitted: isMatrix, separated: isMatrix, positions: isVector },
  sizes: (fit) => [[fit.fitted.rows, fit.separated.rows, fit.positions.length]],
  table: (fit) => regionTable(fit, regions(fit).merged),
};
