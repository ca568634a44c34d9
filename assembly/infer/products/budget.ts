// How the error rate is shared among the hypotheses. Main effects are one family, and products another. A term passes
// when its p-value is within level · share · (the terms that pass in its family), and the shares of a family sum to at
// most 1: the weighted procedure of Benjamini and Hochberg (Genovese, Roeder and Wasserman 2006).
//
// Products of variables with main effects are likelier to be real, so they get more. That is valid because a product is
// tested given its two main effects, which makes its statistic uncorrelated with theirs. Half of the rate is always
// spread evenly, so a product without main effects needs at worst half the p-value that it would with equal shares.
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";
import { normalQuantile } from "../tails";
import { Dictionary, TermList } from "./dictionary";

/** The rate at which terms are chosen. It is not the caller's, so that the q-values do not depend on that. */
export const LEVEL = 0.05;
/** A product's tier is the number of its variables that have main effects. */
const MAIN_EFFECT = 3;
/** What goes to the products with two such variables, and again to those with at least one. */
const FAVOUR = 0.25;

export class Budget {
  /** By column, 1 if it has a main effect or is a modifier. */
  private readonly active: Indices;
  /** By tier: a term's share, the p-value that it must be within, and the z² that this amounts to. */
  private readonly shares: Vector = newVector(4);
  private readonly levels: Vector = newVector(4);
  private readonly costs: Vector = newVector(4);

  constructor(private readonly dictionary: Dictionary) {
    this.active = newIndices(dictionary.columns.rows);
  }

  /** Sets the shares from the terms that are held, and the levels for when `newcomers` more have joined a family. */
  allot(terms: TermList, newcomers: i32): void {
    const dictionary = this.dictionary;
    const p = dictionary.predictors;
    const active = this.active;
    let mains: f64 = 0;
    let products: f64 = 0;
    for (let a = 0; a < active.length; a++) active[a] = i32(a > p);
    for (let k = 0; k < terms.count; k++) {
      const a = terms.firsts[k];
      if (terms.seconds[k] > 0) products++;
      else if (a > 0 && a <= p) {
        active[a] = 1;
        mains++;
      }
    }
    const all = max(dictionary.products, 1);
    const modified = dictionary.modifiers > 0;
    const withTwo = min(all, modified ? mains * dictionary.modifiers : (mains * (mains + 1)) / 2);
    const withOne = min(all, modified ? all : mains * p - (mains * (mains - 1)) / 2);
    const favour = mains > 0 ? FAVOUR : 0;
    const shares = this.shares;
    shares[0] = (1 - 2 * favour) / all;
    shares[1] = shares[0] + favour / max(withOne, 1);
    shares[2] = shares[1] + favour / max(withTwo, 1);
    shares[MAIN_EFFECT] = 1 / max(dictionary.mainEffects, 1);
    for (let tier = 0; tier < shares.length; tier++) {
      const passing = max((tier === MAIN_EFFECT ? mains : products) + newcomers, 1);
      this.levels[tier] = LEVEL * min(passing * shares[tier], 1);
      const z = normalQuantile(this.levels[tier] / 2);
      this.costs[tier] = z * z;
    }
  }

  share(a: i32, b: i32): f64 {
    return this.shares[this.tier(a, b)];
  }

  level(a: i32, b: i32): f64 {
    return this.levels[this.tier(a, b)];
  }

  cost(a: i32, b: i32): f64 {
    return this.costs[this.tier(a, b)];
  }

  private tier(a: i32, b: i32): i32 {
    return b === 0 ? MAIN_EFFECT : this.active[a] + this.active[b];
  }
}
