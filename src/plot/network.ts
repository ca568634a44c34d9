import { choice } from "../core/rules.js";
import { type Checked, checkOptions, type Input } from "../core/schema.js";
import { type Coefficients, type Entry, type GraphFit, graphOf, largestFirst } from "./coefficients.js";
import { INK, MUTED, PAPER, signColor } from "./draw/colors.js";
import { pageOptions, render } from "./draw/figure.js";
import { key, lineKey } from "./draw/legend.js";
import { stroke } from "./draw/marks.js";
import { type Box, type Content, circle, element, group, type Point, segment, tooltip, written } from "./draw/svg.js";
import { counted, numeral } from "./draw/text.js";
import { bySprings, type Layout, onCircle } from "./network-layout.js";
import { inWords } from "./penalties.js";
import { failures } from "./results.js";

const networkOptions = {
  ...pageOptions,
  /** All the variables on a circle, or the connected ones near each other. By default, a circle for up to 60. */
  layout: choice("circle", "spring"),
};

/** The title, size and layout of a network. */
export type NetworkOptions = Input<typeof networkOptions>;

const MAX_ON_CIRCLE = 60;
const MAX_EDGES = 1000;

/** The point at `distance` from `from`, towards `to`. */
function towards(from: Point, to: Point, distance: number): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const share = distance / (Math.sqrt(dx * dx + dy * dy) || 1);
  return [from[0] + share * dx, from[1] + share * dy];
}

/** The point beside `at`, by `share` of the way from `from` to `to`, turned a quarter. */
function beside(at: Point, from: Point, to: Point, share: number): Point {
  return [at[0] - share * (to[1] - from[1]), at[1] + share * (to[0] - from[0])];
}

function arrowhead(base: Point, tip: Point, fill: string): Content {
  const corners = [tip, beside(base, base, tip, 0.42), beside(base, base, tip, -0.42)];
  return element("path", { d: `M${corners.map(written).join(" ")}z`, fill });
}

/** `clearance` is the radius of the node at which an arrow ends. An edge with no direction has none. */
function link(
  ends: readonly [Point, Point],
  layout: Layout,
  color: string,
  width: number,
  clearance?: number,
): Content {
  const [from, to] = ends;
  const middle = layout.bend(from, to);
  const line = (control: Point, end: Point): Content =>
    element("path", { d: `M${written(from)}Q${written(control)} ${written(end)}`, ...stroke(color, width) });
  if (clearance === undefined) return line(middle, to);
  // Every arrow keeps to its right, so that the two of a pair stay apart.
  const control = beside(middle, from, to, 0.07);
  const base = towards(to, control, clearance + 1 + 0.6 * layout.radius + 1.8 * width);
  return [line(control, base), arrowhead(base, towards(to, control, clearance + 1), color)];
}

/** `about` are the first facts under the title. */
export function drawNetwork(
  coefficients: Coefficients,
  about: readonly (string | false)[],
  page: Checked<typeof networkOptions>,
): string {
  const { rowNames: names, quantity, shape } = coefficients;
  const directed = shape === "directed";
  const all = largestFirst(coefficients.entries.filter(({ i, j }) => i !== j));
  const edges = all.slice(0, MAX_EDGES);
  const degrees = names.map(() => 0);
  for (const { i, j } of edges) for (const node of [i, j]) degrees[node]++;
  const busiest = degrees.reduce((a, b) => Math.max(a, b), 1);
  const largest = Math.abs(edges[0]?.value ?? 1);
  const widest = (edges.length > 300 ? 2.5 : 4) * Math.min(1, 0.4 + page.width / 1200);
  const circular = page.layout ? page.layout === "circle" : names.length <= MAX_ON_CIRCLE;
  const arrange = circular || edges.length === 0 ? onCircle : bySprings;

  const draw = (box: Box): Content => {
    const layout = arrange({ names, edges, degrees }, box);
    const radiusOf = (node: number): number => layout.radius * (0.5 + 0.5 * Math.sqrt(degrees[node] / busiest));
    const placeOf = (node: number): Point => layout.places.get(node) ?? [0, 0];
    const edge = (entry: Entry): Content => {
      const { i, j, value } = entry;
      const share = Math.abs(value) / largest;
      return group(
        { class: "edge", opacity: 0.35 + 0.55 * Math.sqrt(share) },
        tooltip(`${coefficients.nameOf(entry)}: ${numeral(value)}`),
        link(
          [placeOf(i), placeOf(j)],
          layout,
          signColor(value),
          0.5 + (widest - 0.5) * share,
          directed ? radiusOf(j) : undefined,
        ),
      );
    };
    const nodes = Array.from(layout.places, ([node, at]) => {
      const style = degrees[node] > 0 ? { fill: INK, stroke: PAPER } : { fill: PAPER, stroke: MUTED };
      return circle(at, radiusOf(node), style, tooltip(`${names[node]}: ${counted(degrees[node], "edge")}`));
    });
    return [edges.toReversed().map(edge), group({ "stroke-width": 0.75 }, nodes), layout.labels];
  };
  const alone = degrees.filter((degree) => degree === 0).length;
  const squares = coefficients.entries.length - all.length;
  const facts = [
    ...about,
    squares > 0 && `${counted(squares, "square term")} not drawn`,
    all.length > edges.length && `the ${counted(edges.length, "strongest edge")} drawn`,
    arrange === bySprings && alone > 0 && `${counted(alone, "isolated variable")} left out`,
  ];
  const keys = [
    lineKey(`Positive ${quantity.toLowerCase()}`, signColor(1), 2.5),
    lineKey("Negative", signColor(-1), 2.5),
    edges.length > 0 && lineKey(`Size ${numeral(largest)}`, MUTED, widest),
    directed &&
      key("Cause to effect", [segment([-9, 0], [2, 0], stroke(MUTED, 1.5)), arrowhead([1, 0], [9, 0], MUTED)]),
  ];
  const height = (width: number): number =>
    Math.min(width, names.length <= 16 ? Math.min(440, 180 + 30 * names.length) : 580);
  return render({ title: directed ? "Directed network" : "Network", facts, keys, height, draw }, page);
}

/**
 * The graph of a fit: partial correlations for `precision` and `shrink`, interactions for `pie`, and
 * direct effects, with arrows, for `inspre`. An edge's colour is its sign and its width is its size.
 */
export function plotNetwork(fit: GraphFit, options: NetworkOptions = {}): string {
  const page = checkOptions(networkOptions, options, "plotNetwork");
  const graph = graphOf(fit);
  const edges = graph.entries.filter(({ i, j }) => i !== j).length;
  const size = `${counted(edges, "edge")} among ${counted(graph.rowNames.length, "variable")}`;
  return drawNetwork(graph, [inWords(fit), size, failures([fit])], page);
}
