// Each model's objective, recomputed in plain JavaScript from its input and a fit.
// `scale` is what the relative tolerance multiplies (see docs/interface.md).
import { dot, logDet, means, multiply, norm, range, subtract, sum, transpose } from "./plain.js";

const each = (value, i) => (Array.isArray(value) ? value[i] : value);

/** Rows of a result's Matrix, or of a matrix in a case's input. */
export const rows = (m) =>
  Array.isArray(m)
    ? m.map((row) => (Array.isArray(row) ? row : Object.values(row)))
    : range(m.rows).map((i) => Array.from(m.data.slice(i * m.cols, (i + 1) * m.cols)));

function likelihood(input, omega, penalized, weights) {
  const { lambda, alpha = 1 } = input;
  const x = input.x && subtract(rows(input.x), means(rows(input.x)));
  const trace = x ? dot(multiply(x, omega).flat(), x.flat()) / x.length : dot(input.covariance.flat(), omega.flat());
  const penalty = sum(
    penalized.flat(),
    (v, k) => v && (weights?.[k] ?? 1) * (alpha * Math.abs(v) + ((1 - alpha) / 2) * v * v),
  );
  return { value: trace - logDet(omega) + lambda * penalty, scale: omega.length };
}

function roughness(values, positions = range(values.length), order = 2) {
  const at = new Map(positions.map((p, i) => [p, values[i]]));
  if (positions.some((p, i) => at.get(p) !== values[i])) return NaN;
  const sites = [...at.keys()].sort((a, b) => a - b);
  const diff = (v) => v.slice(1).map((next, i) => next - v[i]);
  let d = diff(sites.map((p) => at.get(p)));
  for (let k = 1; k <= order; k++) d = diff(d.map((v, i) => (v * k) / (sites[i + k] - sites[i])));
  return sum(d, Math.abs);
}

export function omegaOfTerms(terms, p) {
  const omega = range(p).map(() => Array(p).fill(0));
  for (const { i, j, value } of terms) omega[i][j] = omega[j][i] = value;
  return omega;
}

const relative = (value) => ({ value, scale: Math.abs(value) });

export const objectives = {
  precision(input, fit) {
    const omega = rows(fit.precision);
    return likelihood(
      input,
      omega,
      omega.map((row, i) => row.map((v, j) => (i !== j || input.penalizeDiagonal ? v : 0))),
      input.penaltyWeights?.flat(),
    );
  },
  shrink(input, fit) {
    const omega = rows(fit.precision);
    const left = input.a ? multiply(input.a, omega) : omega;
    const both = input.b ? multiply(left, input.b) : left;
    return likelihood(
      input,
      omega,
      both.map((row, i) => row.map((v, j) => v - (input.c?.[i][j] ?? 0))),
    );
  },
  trend({ y, weights = 1, exposure = 1, trials = 1, family = "gaussian", positions, order, lambda }, fit) {
    const theta = Array.from(fit.link ?? fit.fitted);
    const entropy = (count, mean) => (count > 0 ? count * Math.log(count / mean) : 0) - count + mean;
    const successes = (i, sign) => each(trials, i) / (1 + Math.exp(-sign * theta[i]));
    const lossOf = {
      gaussian: (v, i) => (v - theta[i]) ** 2 / 2,
      poisson: (v, i) => entropy(v, each(exposure, i) * Math.exp(theta[i])),
      binomial: (v, i) => entropy(v, successes(i, 1)) + entropy(each(trials, i) - v, successes(i, -1)),
    }[family];
    const loss = sum(y, (v, i) => (v === null ? 0 : each(weights, i) * lossOf(v, i)));
    return relative(loss + lambda * roughness(theta, positions, order));
  },
  jade({ y, sds, sampleSizes = 1, pairWeights, positions, order, lambda, gamma }, fit) {
    const theta = transpose(rows(fit.fitted));
    const pairs = theta.flatMap((a, j) => theta.slice(j + 1).map((b) => [a, b]));
    const loss = (t, k) => sum(y, (row, i) => (row[k] === null ? 0 : ((row[k] - t[i]) / (sds?.[i][k] ?? 1)) ** 2));
    return relative(
      sum(theta, (t, k) => (each(sampleSizes, k) / 2) * loss(t, k) + each(lambda, k) * roughness(t, positions, order)) +
        gamma * sum(pairs, ([a, b], pair) => sum(a, (v, i) => (pairWeights?.[i][pair] ?? 1) * Math.abs(v - b[i]))),
    );
  },
  cluster({ x, edges, gamma1, gamma2 = 0, featureWeights = 1 }, fit) {
    const a = rows(fit.centroids);
    const distance = (u, v) => norm(u.map((value, j) => value - v[j]));
    return relative(
      sum(x, (row, i) => distance(row, a[i]) ** 2 / 2) +
        gamma1 * sum(edges, ([i, j, w]) => w * distance(a[i], a[j])) +
        gamma2 * sum(transpose(subtract(a, means(x))), (c, j) => each(featureWeights, j) * norm(c)),
    );
  },
  pie({ x, y, lambda }, fit) {
    const n = x.length;
    const centered = subtract(x, means(x));
    const omega = omegaOfTerms(fit.terms, x[0].length);
    const m = multiply(multiply(centered, omega), transpose(centered));
    const mean = sum(y) / n;
    return relative(
      (norm(m.flat()) / n) ** 2 - sum(y, (v, i) => (v - mean) * m[i][i]) / n + lambda * sum(omega.flat(), Math.abs),
    );
  },
  pliable({ x, z, y, lambda, alpha, tree, treePenalty, leafPenalty }, fit) {
    const [beta, theta0] = [fit.beta, fit.theta0].map((m) => transpose(rows(m)));
    const theta = fit.theta.map(rows);
    const block = (j, d) => [beta[d][j], ...theta[d][j]];
    const predict = (i, d) =>
      fit.intercept[d] + dot(z[i], theta0[d]) + sum(x[i], (v, j) => v * dot(block(j, d), [1, ...z[i]]));
    const own = (j, d) =>
      each(lambda, d) * ((1 - alpha) * (norm(block(j, d)) + norm(theta[d][j])) + alpha * sum(theta[d][j], Math.abs)) +
      leafPenalty * norm(block(j, d));
    const shared = (j) => sum(tree, (node) => node.weight * norm(node.responses.flatMap((d) => block(j, d))));
    return relative(
      sum(y, (row, i) => sum(row, (v, d) => (v - predict(i, d)) ** 2)) / (2 * y.length) +
        sum(x[0], (_, j) => sum(beta, (_, d) => own(j, d)) + treePenalty * shared(j)),
    );
  },
};
