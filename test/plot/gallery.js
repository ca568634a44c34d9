// Every plot of every model, for any number of variables and any names.
import * as sparsefit from "../../src/index.js";
import * as plots from "../../src/plot/index.js";
import { range } from "../support/plain.js";
import { sampler } from "../support/samples.js";

export const HOSTILE = [
  '</text><script>alert("1")</script>',
  "R&D's ]]> \u0000\ud800\u202e 変数",
  "W".repeat(500),
  "__proto__",
];

/** Each model's data, with `p` variables (or sites, or rows to cluster) that are called `name(k)`. */
export function problemsOf(p, name) {
  const random = sampler(p);
  const named = (rows, rowNames) => ({
    ...sparsefit.toMatrix(rows),
    colNames: rows[0].map((_, j) => name(j)),
    rowNames,
  });
  const x = random.banded(80, p);
  const z = random.matrix(80, 2);
  const y = x.map((row, i) => [row[0] * (1 + z[i][0]) + random.normal(), 2 * row[0] * row[p - 1] + random.normal()]);
  const sites = range(Math.max(p, 30));
  const curves = sites.map((i) =>
    [0, 1, 2].map((k) => Math.sin((6 * i) / sites.length) + (2 * i > sites.length ? k : 0) + 0.2 * random.normal()),
  );
  const genes = range(Math.min(p, 70));
  const effects = genes.map((i) => genes.map((j) => (j >= i ? 0.5 ** (j - i) : 0) + 0.01 * random.normal()));
  const rows = random.matrix(p, 4).map((row, i) => row.map((value, j) => value + (i % 3 === j ? 5 : 0)));
  const short = { count: 4, minRatio: 0.4 };
  return {
    precision: { x: named(x), ...short },
    shrink: { x: named(x.map((row) => row.slice(0, 40))), y: named(y), b: "crossCovariance", ...short },
    trend: { y: named(curves.map((row) => row.slice(0, 1))), order: 1, count: 6 },
    jade: { y: named(curves), order: 1, lambda: 2, count: 6 },
    cluster: { x: named(rows, range(p).map(name)), count: 8 },
    pie: { x: named(x), y: y.map((row) => row[1]), ...short },
    pliable: { x: named(x), z: named(z), y: named(y), ...short },
    inspre: { effects: named(effects, genes.map(name)), ...short },
  };
}

/** Pairs of a name and a function from options to SVG. */
export async function galleryOf(p, name) {
  const gallery = [];
  for (const [model, data] of Object.entries(problemsOf(p, name))) {
    const path = await sparsefit[model].path({ ...data, workers: 0 });
    const fit = path.fits[path.fits.length >> 1];
    const add = (what, draw) => gallery.push([`${model} ${what}`, draw]);
    add("fit", (options) => plots.plot({ model, verb: "fit", result: fit }, data, options));
    add("path", (options) => plots.plot({ model, verb: "path", result: path }, data, options));
    if (model === "jade") {
      const y = sparsefit
        .toRows(data.y)
        .map((row) => [...row, ...row.map((value, k) => value + Math.sin(value + k) / 5)]);
      const sites = { positions: y.map((_, i) => 248_000_000 + 7 * i), chromosomes: [name(1)] };
      const result = await sparsefit.jade.discover({ y, ...sites, groups: [0, 1, 2, 0, 1, 2].map(name), fdr: 1 });
      add("regions", (options) => plots.plot({ model, verb: "discover", result }, {}, options));
    }
    if (model === "pie" || model === "pliable") {
      const { x, z, y } = data;
      const result = await sparsefit[model].discover({ x, y, ...(z && { z }), fdr: 1 });
      add("effects", (options) => plots.plot({ model, verb: "discover", result }, {}, options));
    }
    if (model === "cluster") add("dendrogram", (options) => plots.plotDendrogram(path, options));
    if (model === "pie") add("network", (options) => plots.plotNetwork(fit, options));
    if (model === "inspre" || model === "precision") add("heat map", (options) => plots.plotCoefficients(fit, options));
    if (model === "precision") add("springs", (options) => plots.plotNetwork(fit, { ...options, layout: "spring" }));
    if (model === "precision") add("matrix", (options) => plots.plotMatrix(fit.covariance, options));
  }
  return gallery;
}
