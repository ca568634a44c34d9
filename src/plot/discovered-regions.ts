// The strongest regions of a jade discovery, each in a panel of its own.
import type { Discovery, Profile } from "../models/jade/types.js";
import { linearAxis } from "./draw/axis.js";
import { type Page, type PlotOptions, pageOf, retitled } from "./draw/chart.js";
import { MUTED, seriesStyle } from "./draw/colors.js";
import { render } from "./draw/figure.js";
import { areaKey, dotKey, lineKey } from "./draw/legend.js";
import { curve, dotRadius, dots, stroke } from "./draw/marks.js";
import { type Panel, panel } from "./draw/panel.js";
import { type Box, type Content, group, rectangle } from "./draw/svg.js";
import { counted, label, numeral } from "./draw/text.js";
import { discoveryFacts } from "./intervals.js";
import { MAX_NAMED_GROUPS, SHADE } from "./jade.js";
import { requireFields } from "./results.js";

/** In pixels: the least width of a panel, its usual height, the room for its caption, and the gap between panels. */
const [WIDTH, HEIGHT, CAPTION, GAP] = [300, 220, 40, 20];
/** A group's curve is a running mean, whose weights fall to zero this many sites away. */
const REACH = 3;

/** A group's level at each site. It is not smoothed across the region's ends, so that a step stays a step. */
function groupCurve({ positions, levels, reads, start, end }: Profile, samples: readonly number[]): number[] {
  const side = (site: number): number => Number(positions[site] >= start) + Number(positions[site] > end);
  return Array.from(positions, (_, site) => {
    let [sum, total] = [0, 0];
    for (let near = Math.max(site - REACH, 0); near < Math.min(site + REACH, positions.length); near++) {
      if (side(near) !== side(site)) continue;
      for (const cell of samples.map((sample) => near * levels.cols + sample)) {
        if (Number.isNaN(levels.data[cell])) continue;
        const weight = (REACH - Math.abs(near - site)) * (reads?.data[cell] ?? 1);
        sum += weight * levels.data[cell];
        total += weight;
      }
    }
    return sum / total;
  });
}

function drawProfile(profile: Profile, { members }: Discovery, area: Panel): Content {
  const { positions, levels, start, end } = profile;
  const along = (levelAt: (site: number) => number) => Array.from(positions, (at, site) => area.at(at, levelAt(site)));
  const radius = Math.min(dotRadius(levels.data.length), 2);
  return [
    rectangle({ ...area, left: area.x(start), width: Math.max(area.x(end) - area.x(start), 1) }, SHADE),
    members.map((samples, g) => {
      const points = samples.flatMap((sample) => along((site) => levels.data[site * levels.cols + sample]));
      return dots(points, radius, seriesStyle(g).color, 0.4);
    }),
    members.map((samples, g) => {
      const [values, { color, dash }] = [groupCurve(profile, samples), seriesStyle(g)];
      return curve(
        along((site) => values[site]),
        stroke(color, 2, dash),
      );
    }),
  ];
}

function drawRegion(profile: Profile, discovery: Discovery, box: Box, page: Page): Content {
  const { chromosome, start, end, positions, levels, reads } = profile;
  const finding = discovery.findings.find((each) => each.chromosome === chromosome && each.start === start);
  const place = `${chromosome && `${chromosome}:`}${start}–${end}`;
  const evidence =
    finding &&
    `${counted(finding.sites, "site")}, difference ${numeral(finding.estimate)}, q = ${numeral(finding.qValue)}`;
  const axes = {
    x: linearAxis("Position", positions, { whole: positions.every(Number.isInteger) }),
    y: reads ? linearAxis("Methylation", [0, 1]) : linearAxis("Value", levels.data),
  };
  const below = { ...box, top: box.top + CAPTION, height: box.height - CAPTION };
  return group(
    { class: "finding" },
    label(place, [box.left, box.top + 10], { width: box.width / 1.16 }, { "font-weight": "bold" }),
    evidence && label(evidence, [box.left, box.top + 26], { width: box.width, size: 11 }, { fill: MUTED }),
    panel(below, retitled(axes, page), (area) => drawProfile(profile, discovery, area)),
  );
}

/** Each sample's points and each group's curve, in and around the strongest regions. */
export function plotDiscoveredRegions(discovery: Discovery, options: PlotOptions): string {
  const page = pageOf(options, "plot");
  const found = discoveryFacts(discovery, "region");
  const { profiles, findings, groups } = requireFields(
    discovery,
    "result",
    "a discovery of jade",
    "profiles",
    "members",
    "groups",
  );
  const columnsIn = (width: number): number => Math.max(1, Math.min(Math.floor(width / WIDTH), profiles.length));
  const draw = (box: Box): Content => {
    const columns = columnsIn(box.width);
    // A given height that is too small for all the panels holds the strongest.
    const rows = Math.max(1, Math.min(Math.ceil(profiles.length / columns), Math.floor(box.height / (0.6 * HEIGHT))));
    const [width, height] = [(box.width + GAP) / columns, box.height / rows];
    return profiles.slice(0, rows * columns).map((profile, k) => {
      const [left, top] = [box.left + (k % columns) * width, box.top + Math.floor(k / columns) * height];
      return drawRegion(profile, discovery, { left, top, width: width - GAP, height: height - GAP / 4 }, page);
    });
  };
  const keys = [
    ...groups.slice(0, MAX_NAMED_GROUPS).map((name, g) => lineKey(name, seriesStyle(g).color, 2, seriesStyle(g).dash)),
    dotKey("One sample", MUTED),
    areaKey("Region", SHADE),
  ];
  return render(
    {
      title: "Regions that differ",
      facts: [found, findings.length > profiles.length && "the strongest drawn"],
      keys: profiles.length > 0 ? keys : [],
      height: (width) => HEIGHT * Math.ceil(profiles.length / columnsIn(width)),
      draw,
    },
    page,
  );
}
