// Pieces merge, the most closely joined first, until a valley parts every two that touch. Then those merge too.
import type { Matrix } from "../../../core/matrix.js";
import { clusterDiscoverWasm } from "../../../generated/modules/cluster-discover.js";
import type { Steps } from "../../../run/steps.js";
import { withArenaSteps } from "../../../wasm/arena.js";
import { encode, membersOf } from "../labels.js";
import type { Core } from "./prepare.js";

/** The p-values of a valley: one that takes clusters to be convex unless they are seen to bend, and one for any shape. */
interface Valley {
  convex: number;
  curved: number;
}

export interface Stage {
  labels: number[];
  clusters: number;
  /** At most `VALLEY` only if that of every two clusters that touch is, and then the largest of those. */
  pValue: number;
}

/** The level at which a valley holds two pieces apart. */
export const VALLEY = 0.05;

/** Two groups that edges join. */
interface Border {
  groups: [number, number];
  edges: number[];
  weight: number;
  valley?: Valley;
}

/** Gathers the borders by the groups that their own now belong to. */
function gather(borders: Iterable<Border>, groupOf: (group: number) => number): Border[] {
  const gathered = new Map<string, Border>();
  for (const { groups, edges, weight } of borders) {
    const [a, b] = groups.map(groupOf).sort((a, b) => a - b);
    if (a === b) continue;
    const border = gathered.get(`${a} ${b}`) ?? { groups: [a, b], edges: [], weight: 0 };
    for (const edge of edges) border.edges.push(edge);
    border.weight += weight;
    gathered.set(`${a} ${b}`, border);
  }
  return [...gathered.values()];
}

function bordersOf({ rows, data }: Matrix, labels: readonly number[]): Border[] {
  const singles: Border[] = [];
  for (let e = 0; e < rows; e++) {
    const [i, j] = [data[3 * e], data[3 * e + 1]];
    if (labels[i] !== labels[j]) singles.push({ groups: [i, j], edges: [e], weight: data[3 * e + 2] });
  }
  return gather(singles, (i) => labels[i]);
}

/** The weight of a border for each row of either side, summed. Over all borders, that is the ratio cut. */
function closeness({ groups: [a, b], weight }: Border, members: readonly number[][]): number {
  return weight / members[a].length + weight / members[b].length;
}

/** The ratio cut of a partition (Hagen and Kahng 1992). */
export function ratioCut(edges: Matrix, labels: readonly number[]): number {
  const members = membersOf(labels);
  return bordersOf(edges, labels).reduce((sum, border) => sum + closeness(border, members), 0);
}

/** The ends of the edge at which a border is heaviest. */
function jointOf({ edges }: Border, { data }: Matrix): [number, number] {
  const loads = new Map<number, number>();
  const ends = edges.map((e): [number, number] => [data[3 * e], data[3 * e + 1]]);
  for (const [k, pair] of ends.entries())
    for (const i of pair) loads.set(i, (loads.get(i) ?? 0) + data[3 * edges[k] + 2]);
  const load = ([i, j]: [number, number]): number => (loads.get(i) ?? 0) * (loads.get(j) ?? 0);
  return ends.reduce((a, b) => (load(b) > load(a) ? b : a));
}

/**
 * Merges the groups of `pieces` down to the `fewest`, on a connected graph. Returns, finest first, the stages that have valleys
 * throughout, and those of two clusters and of `wanted`.
 */
export function mergePieces(
  core: Core,
  edges: Matrix,
  pieces: readonly number[],
  wanted = 2,
  fewest = 2,
): Steps<Stage[]> {
  const labels = [...pieces];
  const members = membersOf(labels);
  let borders = bordersOf(edges, labels);
  return withArenaSteps(clusterDiscoverWasm, function* (arena) {
    const { wasm } = arena;
    const spacings = core.reaches.map((reach) => Math.log(reach) / 2);
    const valleys = wasm.newValleys(arena.matrix(core.points), arena.vector(spacings));
    const valleyOf = (border: Border): Valley => {
      border.valley ??= arena.scoped(() => {
        const [a, b] = border.groups.map((group) => arena.indices(members[group]));
        const [convex, curved] = arena.readVector(wasm.testValley(valleys, a, b, ...jointOf(border, edges)));
        return { convex, curved };
      });
      return border.valley;
    };
    const open = (shape: keyof Valley): Border | undefined => borders.find((each) => valleyOf(each)[shape] > VALLEY);

    const stages: Stage[] = [];
    for (let clusters = members.length; clusters >= Math.max(fewest, 2); clusters--) {
      borders.sort((a, b) => closeness(b, members) - closeness(a, members));
      const flat = open("convex");
      if (!flat || clusters === 2 || clusters === wanted) {
        const pValue = Math.max(...(flat ? [flat] : borders).map((border) => valleyOf(border).convex));
        stages.push({ labels: encode(labels), clusters, pValue });
      }
      const [kept, gone] = (flat ?? borders[0]).groups;
      for (const i of members[gone]) labels[i] = kept;
      members[kept] = members[kept].concat(members[gone]);
      const changes = ({ groups }: Border): boolean => groups.includes(kept) || groups.includes(gone);
      const changed = gather(borders.filter(changes), (group) => (group === gone ? kept : group));
      borders = borders.filter((border) => !changes(border)).concat(changed);
      yield 0;
    }
    return stages;
  });
}

/** The stage of some labels as they are. */
export function* judge(core: Core, edges: Matrix, labels: number[]): Steps<Stage> {
  const clusters = new Set(labels).size;
  const [stage = { labels, clusters, pValue: 1 }] = yield* mergePieces(core, edges, labels, clusters, clusters);
  return stage;
}
