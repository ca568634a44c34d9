// Every `discover`, on the files of examples/. It imports nothing, so that it loads anywhere.

/** Each model's findings and plot. `bytesOf` reads an example, and `entries` are the package's entry points. */
export async function discoveries({ sparsefit, io, h5ad, plots }, bytesOf) {
  const table = async (name, options) => io.readTable(await bytesOf(name), options);
  const columns = (name, ...words) => table(name, { columns: words });
  const groups = ["normal", "normal", "normal", "tumour", "tumour", "tumour"];
  const coverage = await Promise.all(groups.map((group, k) => bytesOf(`${group}${1 + (k % 3)}.cov.gz`)));
  const inputs = {
    precision: { x: await table("wine.csv") },
    trend: { y: await columns("nile.csv", "flow"), positions: await columns("nile.csv", "year") },
    jade: { ...io.readCoverage(coverage).sites, groups },
    cluster: { x: await table("wine.csv") },
    pie: { x: await columns("diabetes.csv", "age:glu"), y: await columns("diabetes.csv", "progression") },
    pliable: {
      x: await columns("drugs.csv", "gene1:gene12"),
      z: await columns("drugs.csv", "age", "mutant"),
      y: await columns("drugs.csv", "drugA:drugD"),
    },
    inspre: {
      source: await h5ad.openH5ad(new File([await bytesOf("screen.h5ad")], "screen.h5ad")),
      targetColumn: "gene",
      control: "non-targeting",
      batchColumn: "batch",
    },
  };
  const found = [];
  for (const [model, input] of Object.entries(inputs)) {
    const saved = { model, verb: "discover", result: await sparsefit[model].discover({ ...input, workers: 2 }) };
    const [, title] = /<title>(.*?)<\/title>/.exec(plots.plot(saved, input));
    found.push({ model, title, table: io.resultTable(saved), warnings: saved.result.warnings });
  }
  return JSON.stringify(found);
}
