// Findings as estimates with intervals, which every model's plot of a discovery shares.
import type { Evidence, Findings } from "../discover/types.js";
import { cellAxis, linearAxis } from "./draw/axis.js";
import { chart, halves, type Page } from "./draw/chart.js";
import { MUTED, signColor } from "./draw/colors.js";
import { stacked } from "./draw/figure.js";
import { lineKey } from "./draw/legend.js";
import { stroke } from "./draw/marks.js";
import type { Panel } from "./draw/panel.js";
import { type Content, circle, group, segment, tooltip } from "./draw/svg.js";
import { counted, numeral } from "./draw/text.js";
import { requireFields } from "./results.js";

/** More intervals than this cannot each have a readable label. */
const MAX_INTERVALS = 40;
/** The standard errors to each side of a 95% interval. */
const INTERVAL = 1.96;

export interface Labelling<Finding> {
  /** What an estimate is. */
  quantity: string;
  nameOf(finding: Finding): string;
}

/** "12 edges at a false discovery rate of 0.05, of 78 tested". It also checks that this is a discovery. */
export function discoveryFacts(discovery: Findings, noun: string): string {
  const { findings, fdr, tested } = requireFields(discovery, "result", "the result of discover", "findings", "fdr");
  const found = findings.length > 0 ? counted(findings.length, noun) : `No ${noun}`;
  return `${found} at a false discovery rate of ${numeral(fdr)}, in ${counted(tested, "test")}`;
}

/** A row for each of the first `MAX_INTERVALS` findings. */
export function plotIntervals<Finding extends Evidence>(
  findings: readonly Finding[],
  { quantity, nameOf }: Labelling<Finding>,
  page: Page,
  facts: readonly string[] = [],
): string {
  const shown = findings.slice(0, MAX_INTERVALS);
  const names = shown.map(nameOf);
  const ends = shown.map(({ estimate, standardError }) =>
    [-1, 1].map((side) => estimate + side * INTERVAL * standardError),
  );
  const draw = (area: Panel): Content => [
    segment([area.x(0), area.top], [area.x(0), area.bottom], { stroke: MUTED }),
    shown.map(({ estimate, qValue }, k) =>
      group(
        { class: "finding" },
        tooltip(`${names[k]}: ${numeral(estimate)}, q = ${numeral(qValue)}`),
        ends[k].every(Number.isFinite) &&
          segment(area.at(ends[k][0], k), area.at(ends[k][1], k), stroke(signColor(estimate), 1.5)),
        circle(area.at(estimate, k), 3, { fill: signColor(estimate) }),
      ),
    ),
  ];
  return chart(
    {
      title: "Estimates and 95% intervals",
      facts: [
        ...facts,
        findings.length > shown.length && `the first ${shown.length} drawn`,
        shown.length > 0 && "each interval as if its finding had been chosen beforehand",
      ],
      keys: [lineKey("Positive", signColor(1), 2.5), lineKey("Negative", signColor(-1), 2.5)],
      height: () => Math.max(110, 60 + 19 * shown.length),
      x: linearAxis(quantity, [0, ...ends.flat(), ...shown.map(({ estimate }) => estimate)]),
      y: cellAxis("", names.length > 0 ? names : [""], { reversed: true }),
      draw,
    },
    page,
  );
}

/** A model's own picture, above the findings' intervals where there are few. */
export function withIntervals<Finding extends Evidence>(
  picture: (page: Page) => string,
  findings: readonly Finding[],
  labelling: Labelling<Finding>,
  page: Page,
): string {
  if (findings.length === 0 || findings.length > MAX_INTERVALS) return picture(page);
  const { main, other } = halves(page);
  return stacked(picture(main), plotIntervals(findings, labelling, other));
}
