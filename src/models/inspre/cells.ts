// From checked options to the cells that will be read, and what each was targeted with.
import { InputError, suggest } from "../../core/errors.js";
import { listed } from "../../core/listed.js";
import { requireCount } from "../../core/shapes.js";
import { type Aim, aimsOf, DOUBLE } from "./labels.js";
import { type Annotated, annotatedSource, type CellSettings, otherNames } from "./source.js";
import type { CellCounts, Normalize } from "./types.js";

export interface Cells extends Omit<Annotated, "batches"> {
  /** The genes that were both targeted and measured, and their columns, ascending. */
  genes: string[];
  columns: number[];
  /** Each cell's target among `genes`. It is `genes.length` for a control, and −1 for a cell that is skipped. */
  targets: Int32Array;
  /** Each cell's batch, from 0. Every batch has controls. */
  batches: Int32Array;
  batchCount: number;
  /** As the caller gave it. */
  normalize: Normalize | undefined;
  counts: CellCounts;
  warnings: string[];
}

function chosenCells(cells: CellSettings["cells"], rows: number): (row: number) => boolean {
  if (!cells) return () => true;
  if (cells.every((each) => typeof each === "boolean")) {
    requireCount("cells", cells.length, rows, "cells");
    return (row) => cells[row];
  }
  const bad = cells.findIndex((each) => typeof each === "boolean" || each >= rows);
  if (bad >= 0) throw new InputError(`cells[${bad}] must be a row number below ${rows}, but is ${cells[bad]}.`);
  const chosen = new Set(cells);
  return (row) => chosen.has(row);
}

/** The columns of the genes to use, among those that were targeted. */
function chooseColumns(colNames: readonly string[], targeted: Set<string>, genes: string[] | undefined): number[] {
  const measured = new Set(colNames);
  for (const gene of genes ?? []) {
    if (!measured.has(gene))
      throw new InputError(`genes has "${gene}", which was not measured. ${suggest(gene, colNames)}`);
  }
  const wanted = genes ? new Set(genes) : measured;
  const columns = [...colNames.keys()].filter((j) => targeted.has(colNames[j]) && wanted.has(colNames[j]));
  if (columns.length === 0) {
    throw new InputError(
      `No gene was both targeted and measured. The targets are ${listed([...targeted])}, and the genes are ` +
        `${listed([...wanted])}. If the targets are guides, give guides; if a file names its genes in another ` +
        "column of var, open it with geneColumn.",
    );
  }
  const seen = new Set<string>();
  for (const j of columns) {
    if (seen.has(colNames[j])) throw new InputError(`The gene "${colNames[j]}" names more than one column.`);
    seen.add(colNames[j]);
  }
  return columns;
}

/** What was targeted in each cell, and the genes' names that those targets go by. */
function readAims(
  { source, labels, batches }: Annotated,
  options: CellSettings,
  warnings: string[],
): { aims: Aim[]; colNames: readonly string[]; targeted: Set<string> } {
  const { guides, control = "control" } = options;
  const isChosen = chosenCells(options.cells, source.rows);
  const found = new Set(labels.filter((label, row): label is string => Boolean(label) && isChosen(row)));
  const renamed = otherNames(source, new Set(aimsOf(found, source.colNames, control, guides).values()));
  if (renamed)
    warnings.push(`No target is among the genes' names, so the column "${renamed.column}" of var names them.`);
  const colNames = renamed?.names ?? source.colNames;
  const aimOf = aimsOf(found, colNames, control, guides);
  const aims = labels.map((label, row) => {
    if (!isChosen(row)) return undefined;
    return label && (!batches || batches[row]) ? aimOf.get(label) : null;
  });
  const targeted = new Set(aims.filter((aim) => typeof aim === "string"));
  if (!targeted.delete(control)) {
    const where = batches ? " and a batch" : "";
    throw new InputError(
      `There are no control cells: none has the label "${control}"${where}. The labels are ${listed([...found])}.`,
    );
  }
  return { aims, colNames, targeted };
}

/** Numbers the batches that have controls, and marks the cells of any other as skipped. */
function numberBatches(
  names: Annotated["batches"],
  targets: Int32Array,
  control: number,
  warnings: string[],
): Pick<Cells, "batches" | "batchCount"> {
  if (!names) return { batches: new Int32Array(targets.length), batchCount: 1 };
  const controlled = new Set(names.filter((_, row) => targets[row] === control));
  const numbers = new Map(Array.from(controlled, (name, k) => [name, k]));
  const orphans = [...targets.keys()].filter((row) => targets[row] >= 0 && !numbers.has(names[row]));
  for (const row of orphans) targets[row] = -1;
  const lacking = listed([...new Set(orphans.map((row) => String(names[row])))]);
  if (!targets.some((target) => target >= 0 && target < control))
    throw new InputError(`No targeted cell has a control in its batch. The batches without one are ${lacking}.`);
  if (orphans.length > 0)
    warnings.push(`Left out ${orphans.length} cells, whose batches have no controls: ${lacking}. Merge those batches.`);
  return { batches: Int32Array.from(names, (name) => numbers.get(name) ?? 0), batchCount: numbers.size };
}

export function makeCells(options: CellSettings): Cells {
  const annotated = annotatedSource(options);
  const warnings: string[] = [];
  const { aims, colNames, targeted } = readAims(annotated, options, warnings);
  const columns = chooseColumns(colNames, targeted, options.genes);
  const genes = columns.map((j) => colNames[j]);
  const position = new Map<Aim, number>([...genes, options.control ?? "control"].map((gene, k) => [gene, k]));
  const targets = Int32Array.from(aims, (aim) => position.get(aim) ?? -1);
  const batches = numberBatches(annotated.batches, targets, genes.length, warnings);
  const counts: CellCounts = { controls: 0, targeted: 0, unlabelled: 0, excluded: 0 };
  for (const [row, target] of targets.entries()) {
    if (target < 0) counts[aims[row] === null ? "unlabelled" : "excluded"]++;
    else counts[target < genes.length ? "targeted" : "controls"]++;
    if (aims[row] === DOUBLE) counts.doubles = (counts.doubles ?? 0) + 1;
  }

  const absent = (options.genes ?? [...targeted]).filter((gene) => !position.has(gene));
  if (counts.unlabelled > 0) warnings.push(`Skipped ${counts.unlabelled} unlabelled of the ${aims.length} cells.`);
  if (counts.doubles) warnings.push(`Left out ${counts.doubles} of the ${aims.length} cells, as having two targets.`);
  if (absent.length > 0)
    warnings.push(`Left out, as not ${options.genes ? "targeted" : "measured"}: ${listed(absent)}.`);
  return { ...annotated, ...batches, genes, columns, targets, normalize: options.normalize, counts, warnings };
}
