import { expect, test } from "vitest";
import { inspre } from "../../src/index.ts";
import { calibrate, dataSets } from "../support/calibration.js";
import { measureEdges, screen } from "../support/simulations/inspre.js";

const rates = (settings, runs) =>
  calibrate(
    inspre.discover,
    dataSets(screen({ genes: 20, others: 0, controls: 1000, ...settings }), runs),
    measureEdges,
  );

test.each([
  ["overdispersed counts", { dispersion: 0.5 }, 20, 0.55],
  ["cells that escape", { escape: 0.3 }, 20, 0.5],
  [
    "cells that escape, in a screen deep enough to show the bend",
    { escape: 0.4, cells: 1000, controls: 4000 },
    4,
    0.85,
  ],
  ["a hidden programme", { programme: 0.5 }, 20, 0.65],
  ["few controls", { controls: 100 }, 20, 0.6],
  ["a hundred genes", { genes: 100, controls: 2000 }, 2, 0.75],
])(
  "the rate holds with %s",
  async (_, settings, runs, power) => {
    const found = await rates(settings, runs);
    expect(found.fdr).toBeLessThan(0.08);
    expect(found.power).toBeGreaterThan(power);
  },
  120_000,
);

// 11 alarms in 100 is the upper 1% point at a rate of 0.05.
test.each([
  ["very overdispersed counts", { dispersion: 2 }],
  ["a hidden programme", { programme: 0.6 }],
  ["each target in one batch of few controls", { nested: true, controls: 300 }],
  ["ten cells for each target", { cells: 10 }],
])(
  "a screen without edges seldom gives one, with %s",
  async (_, settings) => {
    expect((await rates({ degree: 0, cells: 50, controls: 500, ...settings }, 100)).alarms).toBeLessThanOrEqual(0.11);
  },
  120_000,
);
