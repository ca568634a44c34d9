import {
  EVIDENCE,
  having,
  isMatrix,
  isNumber,
  isText,
  isVector,
  type Kind,
  listOf,
  nameAt,
  optional,
} from "../../io/kind.js";
import type { ResultTable } from "../../io/table/write.js";
import { pairsOf } from "../../models/jade/pairs.js";
import { regions } from "../../models/jade/regions.js";
import type { Discovery, Fit, Region } from "../../models/jade/types.js";

/** Such as "a b | c". */
function partitionText(partition: readonly number[][], name: (group: number) => string): string {
  return partition.map((groups) => groups.map(name).join(" ")).join(" | ");
}

/** Two groups have only one partition, and sites may have no chromosome. Those columns are then left out. */
function findingTable({ findings, groups }: Discovery): ResultTable {
  const [placed, parted] = [findings.every(({ chromosome }) => chromosome !== ""), groups.length > 2];
  return {
    columns: [
      ...(placed ? ["chromosome"] : []),
      ...["start", "end", "sites", ...groups.map((name) => `mean ${name}`)],
      ...(parted ? ["partition"] : []),
      ...EVIDENCE,
    ],
    rows: findings.map((finding) => [
      ...(placed ? [finding.chromosome] : []),
      ...[finding.start, finding.end, finding.sites, ...finding.means],
      ...(parted ? [partitionText(finding.partition, (group) => groups[group])] : []),
      ...EVIDENCE.map((key) => finding[key]),
    ]),
  };
}

const PLACE = { chromosome: isText, start: isNumber, end: isNumber };

/** A row for each region: its partition, each pair's mean difference and, if cells are missing, each group's sites. */
export function regionTable({ fitted, missing = [] }: Fit, found: readonly Region[]): ResultTable {
  const name = (group: number): string => nameAt(fitted.colNames, group);
  const pairs = pairsOf(fitted.cols).map(([j, l]) => `${name(j)} - ${name(l)}`);
  const counted = missing.some(({ length }) => length > 0) ? [...missing.keys()] : [];
  return {
    columns: ["start", "end", "sites", "partition", ...pairs, ...counted.map((group) => `observed ${name(group)}`)],
    rows: found.map(({ start, end, sites, partition, meanDifferences, observed = [] }) => [
      start,
      end,
      sites,
      partitionText(partition, name),
      ...meanDifferences,
      ...counted.map((group) => observed[group]),
    ]),
  };
}

export const results: Kind<Fit, Discovery> = {
  penalties: ["lambda", "gamma"],
  fields: { fitted: isMatrix, separated: isMatrix, positions: isVector, missing: optional(listOf(listOf(isNumber))) },
  sizes: (fit) => [[fit.fitted.rows, fit.separated.rows, fit.positions.length]],
  table: (fit) => regionTable(fit, regions(fit).merged),
  discovery: {
    finding: { ...PLACE, sites: isNumber, means: listOf(isNumber), partition: listOf(listOf(isNumber)) },
    fields: {
      groups: listOf(isText),
      members: listOf(listOf(isNumber)),
      sites: isNumber,
      profiles: listOf(having({ ...PLACE, positions: isVector, levels: isMatrix, reads: optional(isMatrix) })),
    },
    table: findingTable,
  },
};
