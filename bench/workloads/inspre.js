import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inspre, toRows } from "sparsefit";
import { openH5ad } from "sparsefit/h5ad";
import { logSpaced, sampler } from "../../test/support/samples.js";
import { noisyEffects, randomNetwork, simulateCells } from "../../test/support/screens.js";

/** As many as the lanes of a large published screen. */
const BATCHES = 48;

/** Knock-downs of each gene of a random network with cycles. */
function screen(genes, seed) {
  const random = sampler(seed);
  const { effects, standardErrors } = noisyEffects(random, randomNetwork(random, genes));
  const largest = Math.max(...effects.map((row, i) => Math.max(...row.toSpliced(i, 1).map(Math.abs))));
  return { effects, weights: toRows(inspre.weights({ standardErrors })), lambdas: logSpaced(largest, 0.1, 10) };
}

const path = (input) => inspre.path({ ...input, workers: 0 });

const note = ({ fits }) => `${fits.reduce((total, fit) => total + fit.iterations, 0)} iterations`;

/** A file that another process writes, so that its memory is not counted, and that goes when this one ends. */
function largeFile(seed, script) {
  const folder = mkdtempSync(join(tmpdir(), "sparsefit-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
  const file = join(folder, "screen.h5ad");
  execFileSync(process.execPath, [fileURLToPath(new URL(script, import.meta.url)), file, String(seed)]);
  return file;
}

export const races = [
  {
    name: "inspre-path-50",
    target: 25,
    baseline: { peer: "inspre", seconds: 1 },
    input: (seed) => screen(50, seed),
    run: path,
    note,
  },
  {
    name: "inspre-path-200",
    target: 30,
    baseline: { peer: "inspre", seconds: 34 },
    input: (seed) => screen(200, seed),
    run: path,
    note,
  },
];

export const budgets = [
  {
    name: "scale-inspre-path",
    seconds: 600,
    megabytes: 1000,
    input: (seed) => screen(800, seed),
    run: path,
    note: ({ fits }) => `iterations ${fits.map(({ iterations, status }) => `${iterations} (${status})`).join(", ")}`,
  },
  {
    name: "scale-inspre-h5ad",
    megabytes: 500,
    input: (seed) => largeFile(seed, "../large-screen.js"),
    run: async (file) => ({ file, ...(await inspre.effects({ source: await openH5ad(file), targetColumn: "gene" })) }),
    note: ({ file, effects, counts }) =>
      `${(statSync(file).size / 1e9).toFixed(1)} GB, ${counts.controls + counts.targeted} cells, ${effects.rows} genes`,
  },
  {
    name: "scale-inspre-discover",
    seconds: 600,
    megabytes: 1000,
    input: (seed) => largeFile(seed, "../count-screen.js"),
    async run(file) {
      const source = await openH5ad(file);
      const batches = Array.from({ length: source.rows }, (_, row) => row % BATCHES);
      return inspre.discover({ source, targetColumn: "gene", batches });
    },
    note: ({ findings, fit, counts }) =>
      `${counts.controls + counts.targeted} cells, ${fit.v.rows} genes, ${findings.length} edges, refit ${fit.status}`,
  },
];

export const growth = [
  { name: "growth-inspre", axis: "genes", input: (seed, factor) => screen(30 * factor, seed), run: path },
  {
    name: "growth-inspre-cells",
    axis: "cells",
    input(seed, factor) {
      const random = sampler(seed);
      return simulateCells(random, randomNetwork(random, 30), 100 * factor, 1000 * factor);
    },
    run: (input) => inspre.tune({ ...input, workers: 0 }),
  },
];
