// One view of every model's sparse coefficients, which the paths, the heat map and the network share.
import { isObject } from "../core/convert.js";
import { mismatch } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import type * as inspre from "../models/inspre/types.js";
import type * as pie from "../models/pie/types.js";
import type * as pliable from "../models/pliable/types.js";
import { edges } from "../models/precision/edges.js";
import type * as precision from "../models/precision/types.js";
import type * as shrink from "../models/shrink/types.js";
import { namesOr } from "./results.js";

/** A fit of a model whose penalty sets coefficients to zero. */
export type SparseFit = GraphFit | shrink.Fit | pliable.Fit;
/** One whose coefficients join pairs of variables. */
export type GraphFit = precision.Fit | pie.Fit | inspre.Fit;

export interface Entry {
  i: number;
  j: number;
  value: number;
}

export interface Coefficients {
  title: string;
  /** What a value is. */
  quantity: string;
  /** What an entry is. */
  noun: string;
  /** A symmetric matrix lists each pair once. In a directed one, the row acts on the column. */
  shape: "symmetric" | "directed" | "table";
  /** The diagonal is not part of the matrix. */
  hollow: boolean;
  rowNames: readonly string[];
  colNames: readonly string[];
  /** Those that are not zero. */
  entries: Entry[];
  nameOf(entry: Pick<Entry, "i" | "j">): string;
}

export function largestFirst(entries: Entry[]): Entry[] {
  return entries.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
}

function nonzeros({ cols, data }: Matrix): Entry[] {
  const entries: Entry[] = [];
  for (let at = 0; at < data.length; at++) {
    if (data[at] !== 0) entries.push({ i: Math.floor(at / cols), j: at % cols, value: data[at] });
  }
  return entries;
}

/** The parts that follow from the variables' names, for a matrix of pairs. `link` joins two names. */
function pairsOf(names: readonly string[], link: string): Pick<Coefficients, "rowNames" | "colNames" | "nameOf"> {
  return {
    rowNames: names,
    colNames: names,
    nameOf: ({ i, j }) => (i === j ? `${names[i]}²` : `${names[i]} ${link} ${names[j]}`),
  };
}

function partialCorrelations(fit: precision.Fit): Coefficients {
  return {
    title: "Partial correlations",
    quantity: "Partial correlation",
    noun: "edge",
    shape: "symmetric",
    hollow: true,
    entries: edges(fit).map(({ i, j, partialCorrelation }) => ({ i, j, value: partialCorrelation })),
    ...pairsOf(namesOr(fit.precision.colNames, fit.precision.cols), "–"),
  };
}

function characteristic({ characteristic: matrix }: shrink.Fit): Coefficients {
  const [rowNames, colNames] = [namesOr(matrix.rowNames, matrix.rows), namesOr(matrix.colNames, matrix.cols)];
  return {
    title: "Shrunken characteristic",
    quantity: "Entry of AΩB − C",
    noun: "nonzero",
    shape: "table",
    hollow: false,
    entries: nonzeros(matrix),
    rowNames,
    colNames,
    nameOf: ({ i, j }) => (matrix.cols === 1 ? rowNames[i] : `${rowNames[i]}, ${colNames[j]}`),
  };
}

/** A tuned fit predicts by its refit, so that is what is drawn. */
function interactions({ terms, refit, colNames, means }: pie.Fit): Coefficients {
  return {
    title: refit ? "Interactions, refitted by least squares" : "Interactions",
    quantity: "Interaction",
    noun: "term",
    shape: "symmetric",
    hollow: false,
    entries: (refit?.terms ?? terms).map(({ i, j, coefficient }) => ({ i, j, value: coefficient })),
    ...pairsOf(namesOr(colNames, means.length), "×"),
  };
}

/** Each response has a column for the main effects, and then one for each modifier. */
function modifiedEffects({ beta, theta, theta0 }: pliable.Fit): Coefficients {
  const names = (given: string[] | undefined, count: number, letter: string): readonly string[] =>
    given ?? namesOr(given, count).map((index) => letter + index);
  const [rowNames, responses] = [names(beta.rowNames, beta.rows, "x"), names(beta.colNames, beta.cols, "y")];
  const factors = ["", ...names(theta0.rowNames, theta0.rows, "z").map((name) => ` × ${name}`)];
  const width = factors.length;
  const main = nonzeros(beta).map((entry) => ({ ...entry, j: entry.j * width }));
  const modified = theta.flatMap((each, d) =>
    nonzeros(each).map((entry) => ({ ...entry, j: d * width + 1 + entry.j })),
  );
  return {
    title: "Main effects and their modifiers",
    quantity: "Coefficient",
    noun: "coefficient",
    shape: "table",
    hollow: false,
    entries: [...main, ...modified],
    rowNames,
    colNames: responses.flatMap((response) => factors.map((factor) => response + factor)),
    nameOf: ({ i, j }) => `${rowNames[i]}${factors[j % width]} → ${responses[Math.floor(j / width)]}`,
  };
}

function directEffects({ network }: inspre.Fit): Coefficients {
  return {
    title: "Direct effects",
    quantity: "Direct effect",
    noun: "edge",
    shape: "directed",
    hollow: true,
    entries: nonzeros(network),
    ...pairsOf(namesOr(network.colNames, network.cols), "→"),
  };
}

/** The coefficients that the penalty acts on. Errors call the fit `name`. */
export function coefficientsOf(fit: SparseFit, name: string): Coefficients {
  if (isObject(fit as unknown)) {
    if ("characteristic" in fit) return characteristic(fit);
    if ("precision" in fit) return partialCorrelations(fit);
    if ("terms" in fit) return interactions(fit);
    if ("theta" in fit) return modifiedEffects(fit);
    if ("network" in fit) return directEffects(fit);
  }
  throw mismatch(name, "a fit of precision, shrink, pie, pliable or inspre", fit);
}

/** The coefficients that join pairs of variables. */
export function graphOf(fit: GraphFit): Coefficients {
  if (isObject(fit as unknown)) {
    if ("precision" in fit) return partialCorrelations(fit);
    if ("terms" in fit || "network" in fit) return coefficientsOf(fit, "fit");
  }
  throw mismatch("fit", "a fit of precision, shrink, pie or inspre", fit);
}
