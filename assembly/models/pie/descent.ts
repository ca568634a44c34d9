// The default solver. It minimises over a working set of pairs, scans the rest for any that should
// enter, and repeats. Everything that it allocates lies at the top of the arena until the fit ends.
import { setColumn } from "../../linalg/rearrange";
import { maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Plateau } from "../../solve/plateau";
import { Solver, Status } from "../../solve/solver";
import { Restriction } from "./gap";
import { capacityAfter, LeaderScan } from "./leaders";
import { PieProblem } from "./problem";
import { Subproblem, subproblemOf } from "./subproblem";
import { Terms } from "./terms";

/** The relative gap to which a working set is solved when pairs that violate were left out of it. */
const ROUGH = 1e-2;

/** Certifies Ω with a scan of its own. */
export function certifyTerms(solver: Solver, problem: PieProblem, terms: Terms): void {
  const scan = new LeaderScan(problem, terms);
  scan.finish();
  new Restriction(problem, terms).certify(solver, scan.largest);
}

export class PieDescent extends Solver {
  /** At most one of these is under way. Either lies above `workspace`. */
  private subproblem: Subproblem | null = null;
  private scan: LeaderScan | null = null;
  private workspace: usize = 0;
  /** Room for the working set that a scan will choose. */
  private next!: Terms;
  private settled!: Plateau;
  private readonly rounds: Plateau = new Plateau(4);
  private rough: bool = false;

  /** `terms` is the first working set. Unless an earlier scan chose it, the fit opens with a scan. */
  constructor(
    private readonly problem: PieProblem,
    private terms: Terms,
    scanned: bool,
  ) {
    super();
    this.workspace = mark();
    if (!scanned) this.beginScan();
  }

  /** Advances a scan that is under way, so that the caller can pause within it. False if there is nothing to do. */
  proceed(): bool {
    const scan = this.scan;
    return scan !== null && scan.proceed();
  }

  step(): bool {
    if (this.scan) return true;
    if (!this.subproblem) {
      this.subproblem = subproblemOf(new Restriction(this.problem, this.terms), this.tolerance >= ROUGH);
      this.settled = new Plateau(20);
    }
    const subproblem = this.subproblem as Subproblem;
    const restriction = subproblem.restriction;
    subproblem.step();
    setColumn(this.terms.table, 2, restriction.coefficients.data);

    const objective = restriction.objective();
    const gap = restriction.gap(maxAbs(restriction.correlations.data, this.terms.count));
    const tolerance = this.rough ? max(ROUGH, this.tolerance) : this.tolerance;
    const target = 0.5 * (tolerance * abs(objective) + this.problem.gapFloor());
    if (gap <= target || this.settled.reached(objective, gap)) this.beginScan();
    return false;
  }

  certify(): void {
    const scan = this.scan;
    const start = mark();
    const terms = this.terms.nonzeros();
    if (scan) {
      scan.finish();
      new Restriction(this.problem, terms).certify(this, scan.largest);
    } else certifyTerms(this, this.problem, terms);
    release(start);
  }

  missed(): void {
    if (this.rounds.reached(this.certificate.objective, this.certificate.gap)) this.status = Status.Stalled;
    else this.regroup();
  }

  /** Replaces the working set by its nonzero terms and the pairs nearest to entering, and returns it. */
  regroup(): Terms {
    if (!this.scan) this.beginScan();
    const scan = this.scan as LeaderScan;
    scan.writeWorkingSet(this.next);
    this.rough = scan.cutoff > 1.01 * this.problem.lambda;
    this.terms = this.next;
    this.scan = null;
    release(this.workspace);
    return this.terms;
  }

  private beginScan(): void {
    release(this.workspace);
    this.subproblem = null;
    const terms = this.terms.nonzeros();
    this.next = Terms.withRoom(capacityAfter(terms));
    this.workspace = mark();
    this.scan = new LeaderScan(this.problem, terms);
  }
}
