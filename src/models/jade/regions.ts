import { mismatch } from "../../core/errors.js";
import { label } from "../../core/matrix.js";
import { integer, matrix } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { requireShape } from "../../core/shapes.js";
import { earlierFit } from "../../run/options.js";
import { layoutOfFit } from "../trend/predict.js";
import { type Layout, rowsOfSites } from "../trend/sites.js";
import { type RegionOptions, regionOptions } from "./options.js";
import { pairsOf } from "./pairs.js";
import type { Fit, Region, Regions } from "./types.js";

/** Consecutive sites, by their indices, both ends included. */
interface Run {
  first: number;
  last: number;
  kind: string;
}

/** The sets of groups that are joined, directly or not, by pairs that are not apart. */
function partitionOf(groups: number, isApart: (pair: number) => boolean): number[][] {
  let labels = Array.from({ length: groups }, (_, group) => group);
  for (const [pair, [j, l]] of pairsOf(groups).entries()) {
    const [kept, dropped] = [labels[j], labels[l]];
    if (!isApart(pair)) labels = labels.map((label) => (label === dropped ? kept : label));
  }
  return [...new Set(labels)].map((label) => labels.flatMap((each, group) => (each === label ? [group] : [])));
}

/** Runs of sites of one kind. A site of no kind is fused, and up to `mergeWithin` of them are bridged. */
function findRuns(kinds: readonly (string | undefined)[], mergeWithin: number): Run[] {
  const runs: Run[] = [];
  for (const [site, kind] of kinds.entries()) {
    if (kind === undefined) continue;
    const run = runs.at(-1);
    if (run?.kind === kind && site - run.last - 1 <= mergeWithin) run.last = site;
    else runs.push({ first: site, last: site, kind });
  }
  return runs;
}

/** For each group and site, the rows that have data. */
function presence(missing: unknown, groups: number, { sites, siteOf }: Layout): Int32Array[] {
  if (!Array.isArray(missing) || missing.length !== groups || !missing.every(Array.isArray)) {
    throw mismatch("fit.missing", `a list of rows for each of the ${groups} groups`, missing);
  }
  const anyRow = integer(0, siteOf.length - 1);
  return missing.map((rows) => {
    const present = new Int32Array(sites.length);
    for (const site of siteOf) present[site]++;
    for (const row of rows) present[siteOf[anyRow.check(row, "Each row of fit.missing")]]--;
    return present;
  });
}

/** The runs of sites at which a fit separates some groups, by position. */
export function regions(
  fit: Pick<Fit, "fitted" | "separated" | "positions" | "missing">,
  input: RegionOptions = {},
): Regions {
  const fitted = matrix().check(earlierFit<Fit>("separated").check(fit, "fit").fitted, "fit.fitted");
  const { mergeWithin, minSites } = checkOptions(regionOptions, input, "jade.regions");
  const pairs = pairsOf(fitted.cols);
  if (pairs.length === 0) return { merged: [], split: [] };
  const separated = matrix().check(fit.separated, "fit.separated");
  requireShape("fit.separated", separated, fitted.rows, pairs.length, "to match fit.fitted");
  const layout = layoutOfFit(fit, fitted.rows);
  const rows = Array.from(rowsOfSites(layout));
  const present = fit.missing && presence(fit.missing, fitted.cols, layout);
  const isApart = (row: number, pair: number): boolean => separated.data[row * pairs.length + pair] !== 0;

  function describe({ first, last }: Run): Region {
    const own = rows.slice(first, last + 1);
    const meanOf = ([j, l]: [number, number]): number =>
      own.reduce((sum, row) => sum + (fitted.data[row * fitted.cols + j] - fitted.data[row * fitted.cols + l]), 0) /
      own.length;
    return {
      start: layout.sites[first],
      end: layout.sites[last],
      sites: own.length,
      ...(present && { observed: present.map((each) => each.slice(first, last + 1).filter(Boolean).length) }),
      partition: partitionOf(fitted.cols, (pair) => own.some((row) => isApart(row, pair))),
      meanDifferences: pairs.map(meanOf),
    };
  }

  function regionsBy(kindOf: (row: number) => string): Region[] {
    const kinds = rows.map((row) => (pairs.some((_, pair) => isApart(row, pair)) ? kindOf(row) : undefined));
    return findRuns(kinds, mergeWithin)
      .filter(({ first, last }) => last - first + 1 >= minSites)
      .map(describe);
  }

  return {
    merged: regionsBy(() => "separated"),
    split: regionsBy((row) => partitionOf(fitted.cols, (pair) => isApart(row, pair)).join("|")),
  };
}

/** A warning of the regions in which some group has no data, if there are any. */
export function doubtRegions(fits: readonly Fit[]): string[] {
  const blind = fits
    .filter(({ missing }) => missing?.some(({ length }) => length > 0))
    .flatMap((fit) =>
      regions(fit).merged.flatMap(({ start, end, observed = [] }) => {
        const group = observed.indexOf(0);
        return group < 0 ? [] : [`from ${start} to ${end}, where group ${label(fit.fitted.colNames, group)} has none`];
      }),
    );
  if (blind.length === 0) return [];
  const which =
    blind.length > 1 ? `${blind.length} regions lack data in some group, the first` : "A region lacks data,";
  return [
    `${which} ${blind[0]}. A curve is only carried across such sites, so its difference is no evidence. ` +
      "Use discover, which counts a site only where every group has data.",
  ];
}
