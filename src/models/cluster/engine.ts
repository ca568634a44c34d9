// A problem in WASM memory with one solver. The objective is in assembly/models/cluster/problem.ts.

import { withNames } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/cluster.js";
import { admmRunner } from "../../run/admm.js";
import type { Certified } from "../../run/results.js";
import { type Control, solve } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import { learnScaling, type Scaling } from "../../wasm/moments.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Problem } from "./problem.js";
import type { Fit, State } from "./types.js";

/** The control of a solve that the caller did not ask for, and so does not steer or trace. */
export function innerControl({ admm }: Control, tolerance: number): Control {
  return { method: "auto", tolerance, maxIterations: 100_000, admm };
}

export type Grouping = Pick<Fit, "labels" | "clusters" | "features">;

interface Runner {
  /** Takes up the problem's penalty and multipliers. */
  prepare(): void;
  iterate(control: Control): Steps<Certified>;
  rho?(): number;
}

export class Engine {
  private readonly loaded: Pointer<"ClusterProblem">;
  private readonly scaling: Scaling;
  private readonly finish: Pointer<"Finish">;
  private readonly runner: Runner;

  constructor(
    private readonly arena: Arena,
    private readonly problem: Pick<Problem, "x" | "standardize" | "edges" | "step" | "settles">,
    control: Control,
    private start?: Fit,
  ) {
    const { wasm } = arena;
    const x = arena.matrix(problem.x);
    this.scaling = learnScaling(arena, x, problem.standardize);
    const { means, scales } = this.scaling;
    const offsets = arena.vector(means.map((mean, f) => mean / (scales?.[f] ?? 1)));
    this.loaded = wasm.clusterProblem(x, offsets, arena.matrix(problem.edges));
    this.finish = wasm.clusterFinish(this.loaded, problem.settles);
    this.runner = control.method === "admm" ? this.admm(control) : this.ascent(control);
  }

  private admm(control: Control): Runner {
    const { arena } = this;
    const solver = arena.wasm.clusterAdmm(this.loaded, this.finish);
    const runner = admmRunner(arena, solver, control);
    runner.resumeRho(this.start?.state?.rho);
    return { ...runner, prepare: () => arena.wasm.clusterPrepareAdmm(solver) };
  }

  private ascent({ method }: Control): Runner {
    const { arena, loaded, finish } = this;
    const { wasm } = arena;
    const solver =
      method === "ama" ? wasm.clusterAma(loaded, finish, this.problem.step) : wasm.clusterSweeps(loaded, finish);
    return {
      prepare: () => wasm.clusterPrepareAscent(solver),
      iterate: (control) => solve(arena, solver, method === "ama" ? "ama" : "coordinate-ascent", control),
    };
  }

  /** Solves from wherever the last call ended. */
  solve(gamma1: number, gamma2: number, featureWeights: ArrayLike<number>, control: Control): Steps<Certified> {
    const { arena } = this;
    const { wasm } = arena;
    arena.scoped(() => {
      wasm.clusterSetPenalty(this.loaded, gamma1, gamma2, arena.vector(featureWeights));
      if (this.start) this.resume(this.start);
      this.start = undefined;
    });
    this.runner.prepare();
    return this.runner.iterate(control);
  }

  /** Takes the multipliers of a fit on the same graph, or else guesses them from its centroids. */
  private resume({ centroids, state }: Fit): void {
    const { arena, loaded } = this;
    const { scales } = this.scaling;
    if (state?.multipliers.rows === this.problem.edges.rows) {
      arena.wasm.clusterSetMultipliers(loaded, arena.matrix(state.multipliers));
      return;
    }
    const rows = arena.matrix(centroids);
    if (scales) arena.wasm.divideColumns(rows, arena.vector(scales));
    arena.wasm.clusterAlignMultipliers(loaded, rows);
  }

  /** The γ₁ that a typical edge needs to close. */
  typicalFusion(): number {
    return this.arena.scoped(() => this.arena.wasm.clusterTypicalFusion(this.loaded));
  }

  /** A γ₁ that full fusion needs at the least, judging by the last fit. It is negative if that fit is fully fused. */
  fusionBound(): number {
    return this.arena.scoped(() => this.arena.wasm.clusterFusionBound(this.loaded, this.finish));
  }

  /** The norm of each column of A. */
  columnNorms(): Float64Array {
    const { arena } = this;
    return arena.scoped(() =>
      arena.readVector(arena.wasm.clusterColumnNorms(this.finish)).slice(0, this.problem.x.cols),
    );
  }

  /** Allocates in the arena. */
  private centroids(): Pointer<"Matrix"> {
    const { arena } = this;
    const { means, scales } = this.scaling;
    const units = arena.vector(scales ?? means.map(() => 1));
    return arena.wasm.clusterCentroids(this.loaded, this.finish, units, arena.vector(means));
  }

  private groupingOf(centroids: Pointer<"Matrix">): Grouping {
    const norms = this.columnNorms();
    const labels = this.arena.readIndices(this.arena.wasm.clusterLabelRows(centroids));
    return {
      labels,
      clusters: labels.reduce((largest, each) => Math.max(largest, each)) + 1,
      features: new Int32Array(norms.length).map((_, f) => f).filter((f) => norms[f] > 0),
    };
  }

  grouping(): Grouping {
    return this.arena.scoped(() => this.groupingOf(this.centroids()));
  }

  clustering(): Grouping & Pick<Fit, "centroids" | "scales"> {
    const { scales } = this.scaling;
    const { rowNames, colNames } = this.problem.x;
    return this.arena.scoped(() => {
      const centroids = this.centroids();
      return {
        centroids: withNames(this.arena.readMatrix(centroids), rowNames, colNames),
        ...this.groupingOf(centroids),
        ...(scales && { scales: scales.slice() }),
      };
    });
  }

  state(): State {
    const { arena, loaded, runner } = this;
    const { wasm } = arena;
    const read = (make: () => Pointer<"Matrix">) =>
      arena.scoped(() => withNames(arena.readMatrix(make()), undefined, this.problem.x.colNames));
    return {
      differences: read(() => wasm.clusterDifferences(loaded, this.finish)),
      multipliers: read(() => wasm.clusterMultipliers(loaded)),
      ...(runner.rho && { rho: runner.rho() }),
    };
  }
}
