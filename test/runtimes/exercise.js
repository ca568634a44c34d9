// What every runtime runs. It imports nothing, so that it loads anywhere.

/** Fits each of `problems`, tunes on workers, and aborts a job on workers. Returns plain numbers and words. */
export async function exercise(sparsefit, problems, workerOptions = {}) {
  const fits = problems.map(({ model, input }) => sparsefit[model].fit(input));
  const search = { x: problems[0].input.x, alphas: [0.5, 1], ...workerOptions };
  const [here, there] = await Promise.all([0, 2].map((workers) => sparsefit.precision.tune({ ...search, workers })));

  const endless = { ...search, admm: { rho: 1e9, adaptUntil: 0 }, maxIterations: 1e9 };
  const aborts = [0, 2].map((workers) =>
    sparsefit.precision.path({ ...endless, workers, signal: AbortSignal.timeout(300) }).catch((error) => error.name),
  );

  return {
    statuses: fits.map((fit) => fit.status),
    numbers: [...fits.map((fit) => fit.objective), ...there.grid.map((row) => row.score)],
    sameOnWorkers: JSON.stringify(here.grid) === JSON.stringify(there.grid),
    warnings: there.warnings,
    aborts: await Promise.all(aborts),
  };
}
