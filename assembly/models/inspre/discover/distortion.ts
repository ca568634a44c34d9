// How far effects depart from passing linearly through the parents.
//
// Cells that escape their knock-down, and responses that saturate, make a shift that is passed on larger or smaller
// than the product of its steps. The difference would be read as a direct edge. So each such term gets a relative
// variance τ². Most pairs that are joined through a parent have no edge of their own, and their squared statistics
// should then have the median of χ²₁. τ² is the least value at which a sign test accepts that.

import { sorted } from "../../../linalg/sort";
import { scratchVector, Vector } from "../../../memory/vector";
import { Selection } from "./selection";

const MEDIAN_CHI_SQUARE = 0.4549364231195727;
/** The normal quantile of a one-sided test at 5%. */
const SIGN_TEST = 1.6448536269514722;
/** A pair tells of τ only if what is passed on stands three standard errors above the noise. */
const CLEAR = 9;

export class Distortion {
  /** For each pair that tells, the τ² at which its squared statistic equals the median. */
  private readonly levels: Vector;
  private count: i32 = 0;

  constructor(private readonly selection: Selection) {
    this.levels = scratchVector(selection.screen.d * selection.screen.d);
  }

  /** Adds the pairs that end in a gene. The selection's τ must still be zero. */
  survey(gene: i32): void {
    const selection = this.selection;
    selection.select(gene);
    for (let k = 0; k < selection.screen.d; k++) {
      if (!selection.isCandidate(k)) continue;
      const others = selection.without(k);
      const excess = others.weigh(k) / MEDIAN_CHI_SQUARE - 1;
      if (others.mediated > CLEAR * others.variance && isFinite(excess))
        this.levels[this.count++] = (excess * others.variance) / others.mediated;
    }
  }

  /** τ². */
  estimate(): f64 {
    const rank = i32(floor(0.5 * (this.count - SIGN_TEST * sqrt(f64(this.count)))));
    return rank > 0 ? max(sorted(this.levels, this.count)[rank - 1], 0) : 0;
  }
}
