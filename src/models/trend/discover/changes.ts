// Tests of the chosen knots, and of the best further knot in each piece.
import type { Steps } from "../../../run/steps.js";
import type { Choice, Noise, Search } from "./search.js";

/** Rows of D on the prepared sites. */
export interface Change {
  knot: number;
  earliest: number;
  latest: number;
  pValue: number;
}

function testStretch(search: Search, [low, high]: readonly [number, number], noise: Noise): Change {
  const { arena } = search.data;
  const { variance, autocorrelation, df, skewness } = noise;
  const [pValue, knot, earliest, latest] = arena.scoped(() =>
    arena.readVector(arena.wasm.testStretch(search.kernel, low, high, variance, autocorrelation, df, skewness)),
  );
  return { knot, earliest, latest, pValue };
}

/** A candidate for each stretch, in order of position. Each p-value allows for the search within its stretch. */
export function* testChanges(search: Search, choice: Choice): Steps<Change[]> {
  const { knots } = choice;
  const candidates: Change[] = [];
  for (const [k, knot] of knots.entries()) {
    candidates.push({ ...testStretch(search, search.stretch(knots, k - 1, k + 1), choice), knot });
    yield 0;
  }
  for (const piece of search.pieces(knots)) {
    candidates.push(testStretch(search, piece, choice));
    yield 0;
  }
  return candidates.sort((a, b) => a.knot - b.knot);
}

/** The findings at their best places, now that they stand alone, with the intervals of those places. */
export function* locate<Found extends Change>(search: Search, found: readonly Found[], noise: Noise): Steps<Found[]> {
  search.assume(noise);
  const knots = yield* search.settle(found.map(({ knot }) => knot));
  return found.map((change, k) => {
    const { earliest, latest } = testStretch(search, search.stretch(knots, k - 1, k + 1), noise);
    return { ...change, knot: knots[k], earliest: Math.min(earliest, knots[k]), latest: Math.max(latest, knots[k]) };
  });
}
