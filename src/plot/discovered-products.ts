// The plot of pie's and pliable's discoveries.
import type { Lines } from "../discover/products/lines.js";
import type { Evidence, Findings } from "../discover/types.js";
import { linearAxis } from "./draw/axis.js";
import { chart, halves, type Page, type PlotOptions, pageOf } from "./draw/chart.js";
import { seriesStyle } from "./draw/colors.js";
import { stacked } from "./draw/figure.js";
import { lineKey } from "./draw/legend.js";
import { curve, stroke } from "./draw/marks.js";
import { numeral } from "./draw/text.js";
import { discoveryFacts, plotIntervals } from "./intervals.js";

function plotLines({ response, along, by, positions, lines }: Lines, page: Page): string {
  return chart(
    {
      title: "The strongest interaction",
      facts: [`${along} × ${by ?? along}, with the other variables at their means`],
      keys: lines.map(
        ({ value }, k) => by !== undefined && lineKey(`${by} at ${numeral(value)}`, seriesStyle(k).color),
      ),
      x: linearAxis(along, positions),
      y: linearAxis(
        `Predicted ${response}`,
        lines.flatMap(({ predictions }) => predictions),
      ),
      draw: (area) =>
        lines.map(({ predictions }, k) =>
          curve(
            positions.map((position, at) => area.at(position, predictions[at])),
            { class: "prediction", ...stroke(seriesStyle(k).color, 2) },
          ),
        ),
    },
    page,
  );
}

/** Each finding with its interval, above the strongest interaction as lines of the prediction. */
export function plotDiscoveredProducts<Finding extends Evidence & { standardized: number }>(
  discovery: Findings<Finding> & { strongest?: Lines },
  nameOf: (finding: Finding) => string,
  options: PlotOptions,
): string {
  const page = pageOf(options, "plot");
  const facts = [discoveryFacts(discovery, "effect")];
  const { strongest } = discovery;
  // In the data's own units, one column with a small spread would flatten all the other intervals.
  const findings = discovery.findings.map((each) => ({
    ...each,
    estimate: each.standardized,
    standardError: each.standardError * Math.abs(each.standardized / each.estimate),
  }));
  const intervals = (part: Page): string =>
    plotIntervals(findings, { quantity: "Standardised coefficient", nameOf }, part, facts);
  if (!strongest) return intervals(page);
  const { main, other } = halves(page);
  return stacked(intervals(main), plotLines(strongest, other));
}
