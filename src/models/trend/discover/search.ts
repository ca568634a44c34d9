// Chooses the knots of one order together with the noise's autocorrelation. Either can mimic the other, so the search
// starts from too many knots and no autocorrelation, prunes them, and keeps the best set that it passed.
//
// A knot is a row of D on the prepared sites. Its stretch is the two pieces that meet there.
import type { Steps } from "../../../run/steps.js";
import type { Pointer } from "../../../wasm/pointer.js";
import type { Surveyed } from "./prepare.js";

export interface Noise {
  /** Schwarz's criterion. Lower is better. */
  criterion: number;
  variance: number;
  autocorrelation: number;
  df: number;
  /** The p-value of a test that the noise is AR(1), where that was asked for. */
  whiteness: number;
  /** The size of its skewness, likewise. */
  skewness: number;
}

export interface Choice extends Noise {
  knots: number[];
}

interface Weighed {
  knot: number;
  gain: number;
}

/** The narrowest stretch that may nominate a knot. */
const NARROWEST = 8;
/** A level that lasts for no more sites than this is a spike, and no piece. Very short series may have shorter ones. */
const LONGEST_SPIKE = 3;
/** Moving each knot to its best place moves its neighbours' stretches, but seldom for long. */
const SWEEPS = 4;
/** A change in Fisher's z of the autocorrelation that is too small to weigh the stretches again for. */
const SAME_NOISE = 0.05;
/** Pruning takes at most one knot in this many at a time, beyond those that do not pay for themselves. */
const ONE_IN = { few: 8, many: 2 };
/** While there are more knots than this, most will go, and one sweep suffices. */
const MANY = 32;
/** Pruning ends once the criterion is above its best by the penalty of this many knots. */
const HOPELESS = 16;

export class Search {
  readonly kernel: Pointer<"Search">;
  private readonly n: number;
  /** What the criterion charges for a knot, in units of the noise's variance. */
  private readonly penalty: number;
  /** The stretches weighed at the autocorrelation `rho`. */
  private readonly weighed = new Map<number, Weighed>();
  private rho = 0;
  /** What each knot gained when it was last moved. */
  private readonly gains = new Map<number, number>();

  constructor(
    readonly data: Surveyed,
    readonly order: number,
  ) {
    this.n = data.sites.length;
    const margin = order === 0 ? Math.min(LONGEST_SPIKE, Math.floor(this.n / NARROWEST)) : 0;
    this.kernel = data.arena.wasm.newSearch(data.series, data.roughness, order, margin);
    this.penalty = 2 * Math.log(this.n);
  }

  /** The sites of the pieces between two of `knots`, from the first to below the second. Either may be off the end. */
  stretch(knots: readonly number[], before: number, after: number): [low: number, high: number] {
    return [(knots[before] ?? -1) + 1, after < knots.length ? knots[after] + this.order + 1 : this.n];
  }

  weigh([low, high]: readonly [number, number]): Weighed {
    const { wasm } = this.data.arena;
    const key = low * (this.n + 1) + high;
    const known = this.weighed.get(key);
    if (known) return known;
    const found = { knot: wasm.weighStretch(this.kernel, low, high, this.rho), gain: wasm.lastGain(this.kernel) };
    this.weighed.set(key, found);
    return found;
  }

  /** The pieces that have room for another knot. */
  pieces(knots: readonly number[]): [low: number, high: number][] {
    const all = Array.from({ length: knots.length + 1 }, (_, k) => this.stretch(knots, k - 1, k));
    return all.filter(([low, high]) => high - low > this.order + 1);
  }

  measure(knots: number[], checked = false): Choice {
    const { arena, series, roughness } = this.data;
    const [criterion, variance, autocorrelation, df, whiteness, skewness] = arena.scoped(() =>
      arena.readVector(arena.wasm.measureNoise(series, roughness, this.order, arena.indices(knots), checked)),
    );
    return { knots, criterion, variance, autocorrelation, df, whiteness, skewness };
  }

  /** Weighs stretches under this noise from now on. */
  assume({ autocorrelation }: Noise): void {
    if (Math.abs(Math.atanh(autocorrelation) - Math.atanh(this.rho)) < SAME_NOISE) return;
    this.rho = autocorrelation;
    this.weighed.clear();
  }

  /** Moves each knot to the best place between its neighbours. */
  *settle(given: readonly number[], sweeps = SWEEPS): Steps<number[]> {
    const knots = [...given];
    for (let sweep = 0, moved = true; moved && sweep < sweeps; sweep++) {
      moved = false;
      for (const k of knots.keys()) {
        const { knot, gain } = this.weigh(this.stretch(knots, k - 1, k + 1));
        this.gains.set(knot, gain);
        moved ||= knot !== knots[k];
        knots[k] = knot;
        yield 0;
      }
    }
    return knots;
  }

  private *nominate(): Steps<number[]> {
    const { arena, roughness, median } = this.data;
    const threshold = this.penalty * arena.wasm.roughSpread(roughness, median) ** 2;
    const taken = arena.wasm.newIndices(this.n);
    for (let width = NARROWEST; this.n > this.order + 1 && width < 2 * this.n; width *= 2) {
      arena.wasm.nominateKnots(this.kernel, taken, width, threshold);
      yield 0;
    }
    const knots: number[] = [];
    for (const [row, flag] of arena.viewIndices(taken).entries()) if (flag) knots.push(row);
    // A step in a line needs two knots, and each stretch has nominated only one.
    return yield* this.sweep(this.split(knots, threshold));
  }

  /** With the best knot of each piece in which it gains more than `least`. */
  private split(knots: readonly number[], least: number): number[] {
    const added = this.pieces(knots)
      .map((piece) => this.weigh(piece))
      .filter(({ gain }) => gain > least);
    return [...knots, ...added.map(({ knot }) => knot)].sort((a, b) => a - b);
  }

  private sweep(knots: readonly number[]): Steps<number[]> {
    return this.settle(knots, knots.length > MANY ? 1 : SWEEPS / 2);
  }

  /**
   * Drops the weakest knots: those that do not pay, or else some that gain less than twice the least. It spares the
   * neighbours of each, which may be sharing one change with it.
   */
  private prune({ knots, variance }: Choice): number[] {
    const gains = knots.map((knot) => this.gains.get(knot) ?? 0);
    const ranked = [...knots.keys()].sort((a, b) => gains[a] - gains[b]);
    const most = knots.length / (knots.length > MANY ? ONE_IN.many : ONE_IN.few);
    const weakest = ranked.filter(
      (k, rank) => rank === 0 || gains[k] < this.penalty * variance || (rank < most && gains[k] < 2 * gains[ranked[0]]),
    );
    const dropped = new Set<number>();
    for (const k of weakest) if (!dropped.has(k - 1) && !dropped.has(k + 1)) dropped.add(k);
    return knots.filter((_, k) => !dropped.has(k));
  }

  /** Adds the best knot of each piece in which it pays, for as long as that lowers the criterion. */
  private *grow(from: Choice): Steps<Choice> {
    for (let best = from; ; ) {
      this.assume(best);
      const next = this.measure(yield* this.settle(this.split(best.knots, this.penalty * best.variance)));
      if (!(next.criterion < best.criterion)) return best;
      best = next;
    }
  }

  private *descend(from: Choice): Steps<Choice> {
    const none = this.measure([]);
    let best = from;
    for (let last = from; last.knots.length > 0 && last.criterion < best.criterion + HOPELESS * this.penalty; ) {
      this.assume(last);
      last = this.measure(yield* this.sweep(this.prune(last)));
      if (last.criterion <= best.criterion) best = last;
    }
    return none.criterion <= best.criterion ? none : best;
  }

  *choose(): Steps<Choice> {
    const nominated = this.measure(yield* this.nominate());
    const pruned = yield* this.descend(nominated);
    const grown = yield* this.grow(pruned);
    return grown.knots.length > pruned.knots.length ? yield* this.descend(grown) : grown;
  }
}
