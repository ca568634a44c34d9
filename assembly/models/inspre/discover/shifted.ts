import { Indices, newIndices } from "../../../memory/vector";
import { Screen } from "./screen";

/** For each gene, the others that its targeting shifts; or, if `upstream`, those whose targeting shifts it. */
export class Shifted {
  private readonly genes: Indices;
  private readonly starts: Indices;

  /** A shift counts if its squared statistic is above `threshold`. */
  constructor(screen: Screen, threshold: f64, upstream: bool) {
    const d = screen.d;
    const genes = newIndices(d * d);
    const starts = newIndices(d + 1);
    for (let k = 0, count = 0; k < d; k++) {
      for (let l = 0; l < d; l++) {
        if (l !== k && (upstream ? screen.strength(l, k) : screen.strength(k, l)) > threshold) genes[count++] = l;
      }
      starts[k + 1] = count;
    }
    this.genes = genes;
    this.starts = starts;
  }

  count(k: i32): i32 {
    return this.starts[k + 1] - this.starts[k];
  }

  get(k: i32, position: i32): i32 {
    return this.genes[this.starts[k] + position];
  }
}
