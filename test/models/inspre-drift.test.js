import { describe, expect, test, vi } from "vitest";
import { inspre } from "../../src/index.ts";
import { sampler } from "../support/samples.js";
import { noisyEffects, randomNetwork } from "../support/screens.js";

// A window that suits 800 genes would outlast any small fit, so these tests shorten it.
const WINDOW = 24;
vi.mock("../../src/models/inspre/drift.ts", async (original) => ({
  ...(await original()),
  driftWindowOf: () => WINDOW,
}));

const random = sampler(1);
const network = randomNetwork(random, 40);
/** Five cells for each of 40 genes are as noisy, in the spectral norm, as a hundred for each of 800. */
const [noisy, clear] = [5, 100].map((cells) => noisyEffects(random, network, cells));

describe("a drifting fit", () => {
  test("ends by itself, with its true residual and the remedy", () => {
    const fit = inspre.fit({ ...noisy, lambda: 0.3, warnings: ["earlier"] });
    expect(fit).toMatchObject({ status: "iteration-limit", iterations: 2 * WINDOW });
    expect(fit.residual).toBeGreaterThan(1e-2);
    expect(fit.warnings).toEqual(["earlier", expect.stringMatching(/lambda = 0.3 was drifting.*option maxIterations/)]);
  });

  test("goes on to its minimum when maxIterations is given", () => {
    const fit = inspre.fit({ ...noisy, lambda: 0.3, maxIterations: 20_000 });
    expect(fit.status).toBe("converged");
    expect(fit).not.toHaveProperty("warnings");
  });

  test("shortens the fits below it on a path, and not those above", async () => {
    const { fits, warnings } = await inspre.path({ ...noisy, lambdas: [3, 0.3, 0.2], workers: 0 });
    expect(fits.map(({ status }) => status)).toEqual(["converged", "iteration-limit", "iteration-limit"]);
    expect(fits[2].iterations).toBeLessThan(WINDOW);
    expect(warnings).toEqual([expect.stringContaining("2 of 3 fits"), fits[1].warnings[0]]);
  });
});

test("a long fit that keeps gaining digits is left alone", () => {
  const fit = inspre.fit({ ...clear, lambda: 0.01, tolerance: 1e-10 });
  expect(fit.status).toBe("converged");
  expect(fit.iterations).toBeGreaterThan(2 * WINDOW);
});
