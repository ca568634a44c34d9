// Removing effects that are too wild to trust, and genes that have too few left.
import { InputError } from "../../core/errors.js";
import { listed } from "../../core/listed.js";
import { type Matrix, withNames } from "../../core/matrix.js";

const MAX_EFFECT = 2;
const MAX_STANDARD_ERROR = 1;

/** Effects, with whichever of the other two came with them. */
export interface Table {
  effects: Matrix;
  standardErrors?: Matrix | undefined;
  weights?: Matrix | undefined;
}

/** A table, with the positions of its genes among the original ones, the names of the rest, and what was removed. */
export type Filtered<T extends Table> = T & { kept: number[]; dropped: string[]; warnings: string[] };

export function namesOf({ rows, rowNames, colNames }: Matrix): string[] {
  return colNames ?? rowNames ?? Array.from({ length: rows }, (_, j) => String(j));
}

/** Drops the gene with the most missing, in its row or its column, while that is over half. */
function chooseGenes({ rows: d, data }: Matrix): number[] {
  const [inRow, inColumn] = [new Int32Array(d), new Int32Array(d)];
  for (let k = 0; k < data.length; k++) {
    if (!Number.isNaN(data[k])) continue;
    inRow[Math.floor(k / d)]++;
    inColumn[k % d]++;
  }
  const missing = (gene: number): number => Math.max(inRow[gene], inColumn[gene]);
  let kept = [...inRow.keys()];
  while (kept.length > 0) {
    const worst = kept.reduce((a, b) => (missing(b) > missing(a) ? b : a));
    if (2 * missing(worst) <= kept.length) break;
    kept = kept.filter((gene) => gene !== worst);
    for (const gene of kept) {
      if (Number.isNaN(data[gene * d + worst])) inRow[gene]--;
      if (Number.isNaN(data[worst * d + gene])) inColumn[gene]--;
    }
  }
  return kept;
}

/** The table of the genes in `kept`. If any go, unnamed genes are named by their old positions. */
export function selectGenes<T extends Table>(table: T, kept: readonly number[]): T {
  const d = table.effects.rows;
  if (kept.length === d) return table;
  const all = namesOf(table.effects);
  const names = kept.map((gene) => all[gene]);
  const select = (matrix: Matrix | undefined): Matrix | undefined => {
    if (!matrix) return undefined;
    const size = kept.length;
    const data = new Float64Array(size * size).map(
      (_, k) => matrix.data[kept[Math.floor(k / size)] * d + kept[k % size]],
    );
    return withNames({ rows: size, cols: size, data }, names, names);
  };
  const { effects, standardErrors, weights } = table;
  return { ...table, effects: select(effects), standardErrors: select(standardErrors), weights: select(weights) };
}

/** Marks the wild entries as missing, in place. Returns a warning if any was there before. */
export function removeWild({ effects, standardErrors }: Table): string[] {
  let [count, largest, at] = [0, 0, 0];
  for (let k = 0; k < effects.data.length; k++) {
    const effect = effects.data[k];
    if (Math.abs(effect) <= MAX_EFFECT && (standardErrors?.data[k] ?? 0) <= MAX_STANDARD_ERROR) continue;
    if (!Number.isNaN(effect)) count++;
    if (Math.abs(effect) >= Math.abs(largest)) [largest, at] = [effect, k];
    effects.data[k] = Number.NaN;
    if (standardErrors) standardErrors.data[k] = Number.NaN;
  }
  if (count === 0) return [];
  const names = namesOf(effects);
  const [from, to] = [names[Math.floor(at / effects.cols)], names[at % effects.cols]];
  return [
    `The filter blanked ${count} effect${count > 1 ? "s" : ""}, as above ${MAX_EFFECT} or with a standard error above ` +
      `${MAX_STANDARD_ERROR}. The largest is ${Number(largest.toPrecision(3))}, of "${from}" on "${to}". ` +
      "Put the genes on one scale, or turn off the option filter.",
  ];
}

/** Applies the filter if `enabled`. It may overwrite the table. */
export function filterTable<T extends Table>(table: T, enabled: boolean): Filtered<T> {
  const names = namesOf(table.effects);
  const warnings = enabled ? removeWild(table) : [];
  const kept = enabled ? chooseGenes(table.effects) : [...names.keys()];
  if (kept.length === 0)
    throw new InputError(
      "filter left no gene: nearly every effect is missing, above 2, or has a standard error above 1.",
    );
  const remaining = new Set(kept);
  const dropped = names.filter((_, gene) => !remaining.has(gene));
  if (dropped.length > 0) warnings.push(`filter dropped ${listed(dropped)}, with over half of the effects missing.`);
  return { ...selectGenes(table, kept), kept, dropped, warnings };
}
