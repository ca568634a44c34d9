// The samples' groups, and the draws that make the null. assembly/models/jade/discover/comparison.ts explains them.
import { seededRandom } from "../../../core/random.js";
import { comparedGroups } from "../replicates.js";

/** Enough to resolve a rate of 0.05 from one false candidate. Pooling over the candidates gives the rest. */
const RELABELLINGS = 20;
/** These miss one of the ten labellings of three against three with probability 1e-22. */
const SHUFFLES = 500;

/** Each group's samples. */
type Labelling = number[][];

export interface Design {
  groups: string[];
  members: Labelling;
  relabellings: Labelling[];
  /** One for each relabelling: the true groups, with their samples in an order whose first half is set against the rest. */
  halvings: Labelling[];
}

/** The same for labellings that differ only in the names of their groups. */
function keyOf(labelling: Labelling): string {
  return labelling.map(String).sort().join("|");
}

/** Pearson's χ² between two labellings, up to a constant. It is least when every new group is a fair mix of the old. */
function likeness(labelling: Labelling, members: Labelling): number {
  const terms = labelling.flatMap((drawn) =>
    members.map((own) => drawn.filter((k) => own.includes(k)).length ** 2 / (drawn.length * own.length)),
  );
  return terms.sort((a, b) => a - b).reduce((sum, term) => sum + term);
}

/**
 * Distinct relabellings, of which the best balanced are kept, because the least of a true difference leaks into them.
 * One that leaves a group whole is no null at all: it shows every region in which that group stands apart.
 */
function relabel(members: Labelling, seed: number): Labelling[] {
  const random = seededRandom(seed);
  const samples = members.flat().length;
  const drawn = new Map<string, Labelling>();
  for (let shuffle = 0; shuffle < SHUFFLES; shuffle++) {
    const order = random.permutation(samples);
    const labelling = members.map((own) => own.map((k) => order[k]).sort((a, b) => a - b));
    drawn.set(keyOf(labelling), labelling);
  }
  const whole = new Set(members.map(String));
  return [...drawn.values()]
    .filter((labelling) => !labelling.some((group) => whole.has(String(group))))
    .map((labelling) => ({ labelling, leak: likeness(labelling, members) }))
    .sort((a, b) => a.leak - b.leak)
    .slice(0, RELABELLINGS)
    .map(({ labelling }) => labelling);
}

/** `count` halvings, which repeat only if there are no more. Exchanging the halves of every group makes no new one. */
function halve(members: Labelling, count: number, seed: number): Labelling[] {
  const random = seededRandom(seed);
  const drawn = new Map<string, Labelling>();
  for (let shuffle = 0; shuffle < SHUFFLES && drawn.size < count; shuffle++) {
    const halving = members.map((own) => Array.from(random.permutation(own.length), (k) => own[k]));
    const firsts = halving.flatMap((order) => order.slice(0, order.length >> 1));
    const seconds = halving.flatMap((order) => order.slice(order.length >> 1));
    drawn.set(keyOf([firsts, seconds].map((half) => half.sort((a, b) => a - b))), halving);
  }
  const distinct = [...drawn.values()];
  return Array.from({ length: count }, (_, k) => distinct[k % distinct.length]);
}

export function makeDesign(labels: readonly (number | string)[], samples: number, seed: number): Design {
  const { members, names: groups = [] } = comparedGroups(labels, samples, "samples");
  const relabellings = relabel(members, seed);
  return { groups, members, relabellings, halvings: halve(members, relabellings.length, seed) };
}
