// Whether a valley of the density parts two groups of points, along a straight axis or across a curved border.
//
// The groups were chosen to look apart. The smaller could have been cut off at n / its size places that share no point,
// and three statistics are tried, so the least p-value is multiplied by both. Those statistics assume a little of the
// density's shape. The plain count, which assumes one mode and no more, must then agree.
import { selectRows } from "../../../linalg/select";
import { ascendingOrder } from "../../../linalg/sort";
import { combine, squaredDistance } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Matrix } from "../../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../../memory/vector";
import { curvedPlaces, NEAREST, straightPlaces } from "./axes";
import { isBent } from "./bend";
import { Line, Profile } from "./line";

const STATISTICS = 3;
/** The most points of a group in the curved test, which compares every two. */
const MAX_CURVED = 256;
/**
 * What a curve can make of a flat density. At a curved border both distances change, and further in only one does,
 * so places lie half as densely there. A ring on a straight axis is thinned by less.
 */
const CURVED_ALLOWANCE = 0.5;

function curvedValley(profile: Profile | null, tests: f64): f64 {
  return profile ? max(profile.plain(CURVED_ALLOWANCE), tests * profile.harmonic(CURVED_ALLOWANCE)) : 1;
}

/** Some points of two groups. */
class Sample {
  readonly x: Matrix;
  readonly sides: Indices;
  readonly spacings: Vector;

  /** Takes up to `most` from the front of each. */
  constructor(points: Matrix, allSpacings: Vector, first: Indices, second: Indices, most: i32) {
    const split = min(most, first.length);
    const rows = newIndices(split + min(most, second.length));
    const sides = newIndices(rows.length);
    const spacings = newVector(rows.length);
    for (let k = 0; k < rows.length; k++) {
      sides[k] = i32(k >= split);
      rows[k] = k < split ? first[k] : second[k - split];
      spacings[k] = allSpacings[rows[k]];
    }
    this.x = selectRows(points, rows);
    this.sides = sides;
    this.spacings = spacings;
  }
}

export class Valleys {
  /** `spacings` are the logs of the points' distances to their furthest neighbours. */
  constructor(
    private readonly points: Matrix,
    private readonly spacings: Vector,
  ) {}

  /**
   * Two p-values for two groups, which are most closely joined between their points i and j: one that takes the groups
   * to be convex unless they are seen to bend, and one for any shape.
   */
  test(first: Indices, second: Indices, i: i32, j: i32): Vector {
    const pValues = newVector(2);
    const start = mark();
    const dimension = f64(this.points.cols);
    const smaller = min(first.length, second.length);
    const tests = (STATISTICS * f64(this.points.rows)) / smaller;
    const curved = smaller > NEAREST ? min(this.testCurved(first, second, i, j, tests), 1) : 1;
    const sample = new Sample(this.points, this.spacings, first, second, i32.MAX_VALUE);
    const line = new Line(straightPlaces(sample.x, sample.sides), sample.sides);
    const profile = line.profile(sample.spacings, dimension);
    pValues.fill(min(curved, curvedValley(profile, tests)));
    if (profile && !isBent(selectRows(this.points, first)) && !isBent(selectRows(this.points, second)))
      pValues[0] = min(curved, max(profile.plain(1), tests * min(profile.harmonic(1), line.separation())));
    release(start);
    return pValues;
  }

  private testCurved(first: Indices, second: Indices, i: i32, j: i32, tests: f64): f64 {
    const points = this.points;
    const joint = newVector(points.cols);
    combine(joint.data, 0.5, points.row(i), 0.5, points.row(j), points.cols);
    const near = this.byDistance(first, joint);
    const sample = new Sample(points, this.spacings, near, this.byDistance(second, joint), MAX_CURVED);
    const line = new Line(curvedPlaces(sample.x, sample.sides), sample.sides);
    return curvedValley(line.profile(sample.spacings, points.cols), tests);
  }

  private byDistance(group: Indices, center: Vector): Indices {
    const squares = newVector(group.length);
    for (let k = 0; k < group.length; k++)
      squares[k] = squaredDistance(this.points.row(group[k]), center.data, center.length);
    const order = ascendingOrder(squares, group.length);
    for (let k = 0; k < group.length; k++) order[k] = group[order[k]];
    return order;
  }
}
