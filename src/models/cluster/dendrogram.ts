import { isObject } from "../../core/convert.js";
import { InputError } from "../../core/errors.js";
import { list, number, satisfying, vector } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { encode, labelledRows } from "./labels.js";
import { type DendrogramOptions, dendrogramOptions } from "./options.js";
import type { Dendrogram, Fit, Merge } from "./types.js";

/** The fits of one feature penalty, by ascending γ₁. */
function levelsOf(path: unknown, gamma2: number | undefined): Fit[] {
  const { fits } = satisfying<{ fits: unknown }>("the result of cluster.path", isObject).check(path, "path");
  const all = list({ forms: [], check: checkLevel }).check(fits, "path.fits");
  const penalties = [...new Set(all.map((fit) => fit.gamma2))];
  if (gamma2 === undefined ? penalties.length > 1 : !penalties.includes(gamma2)) {
    throw new InputError(`A dendrogram needs gamma2 to be one of those on the path: ${penalties.join(", ")}.`);
  }
  for (const { labels } of all) requireCount("A fit's labels", labels.length, all[0].labels.length, "rows");
  return all.filter((fit) => fit.gamma2 === (gamma2 ?? penalties[0])).sort((a, b) => a.gamma1 - b.gamma1);
}

function checkLevel(value: unknown, name: string): Fit {
  const fit = satisfying<Fit>("a fit", isObject).check(value, name);
  number({ min: 0 }).check(fit.gamma1, `${name}.gamma1`);
  return { ...fit, labels: Int32Array.from(vector({ integer: true }).check(fit.labels, `${name}.labels`)) };
}

/** The number of clusters of `before` whose rows are not together in `after`. */
function countSplits(before: number[], after: number[]): number {
  const places = new Map<number, number>();
  for (const [i, label] of before.entries()) places.set(label, after[i]);
  return new Set(before.filter((label, i) => places.get(label) !== after[i])).size;
}

function leafOrder(roots: readonly number[], merges: readonly Merge[], n: number): number[] {
  const order: number[] = [];
  const stack = [...roots].reverse();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (node < n) order.push(node);
    else stack.push(merges[node - n].right, merges[node - n].left);
  }
  return order;
}

/** The tree of a path's fusions. Rows that part again are joined only at the γ₁ from which they stay together. */
export function dendrogram(path: { fits: readonly Fit[] }, options: DendrogramOptions = {}): Dendrogram {
  const levels = levelsOf(path, checkOptions(dendrogramOptions, options, "cluster.dendrogram").gamma2);
  const n = levels[0].labels.length;
  const rows = labelledRows(levels[0].labels);
  const labels = levels.map((fit) => encode(rows.map((i) => fit.labels[i])));
  const lasting = [...labels];
  let splits = 0;
  for (let t = levels.length - 2; t >= 0; t--) {
    lasting[t] = encode(Array.from(lasting[t], (label, i) => label * n + lasting[t + 1][i]));
    splits += countSplits(labels[t], labels[t + 1]);
  }

  const merges: Merge[] = [];
  const sizeOf = (node: number): number => (node < n ? 1 : merges[node - n].size);
  // Each tree so far, with one of its rows, counted among those that were not left out.
  let trees = rows.map((node, row) => ({ node, row }));
  for (const [t, { gamma1 }] of levels.entries()) {
    const grown = new Map<number, { node: number; row: number }>();
    for (const tree of trees) {
      const first = grown.get(lasting[t][tree.row]);
      if (!first) grown.set(lasting[t][tree.row], tree);
      else {
        const size = sizeOf(first.node) + sizeOf(tree.node);
        first.node = n - 1 + merges.push({ left: first.node, right: tree.node, height: gamma1, size });
      }
    }
    trees = [...grown.values()];
  }
  const roots = trees.map(({ node }) => node);
  const rowNames = levels[0].centroids?.rowNames;
  return { merges, roots, order: leafOrder(roots, merges, n), splits, ...(rowNames && { rowNames: [...rowNames] }) };
}
