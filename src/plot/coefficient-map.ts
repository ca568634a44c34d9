import { bars } from "./bars.js";
import { coefficientsOf, type SparseFit } from "./coefficients.js";
import { type PlotOptions, pageOf } from "./draw/chart.js";
import { counted } from "./draw/text.js";
import { heatMap } from "./matrix.js";
import { inWords } from "./penalties.js";
import { failures } from "./results.js";

/** Beyond this many rows or columns, those that are all zero are left out. */
const MAX_IN_FULL = 30;

/** The place on the map of each index that is drawn. */
function placesOf(count: number, used: readonly number[]): Map<number, number> {
  const full = count <= MAX_IN_FULL || used.length === 0;
  const kept = full
    ? Array.from({ length: Math.min(count, MAX_IN_FULL) }, (_, k) => k)
    : [...new Set(used)].sort((a, b) => a - b);
  return new Map(kept.map((index, place) => [index, place]));
}

/**
 * A fit's coefficients as a heat map: partial correlations for `precision`, the characteristic for `shrink`,
 * interactions for `pie`, main effects and their modifications for `pliable`, and direct effects for `inspre`.
 * A single column is drawn as bars.
 */
export function plotCoefficients(fit: SparseFit, options: PlotOptions = {}): string {
  const page = pageOf(options, "plotCoefficients");
  const { title, quantity, noun, shape, hollow, rowNames, colNames, entries } = coefficientsOf(fit, "fit");
  const square = shape !== "table";
  const rows = placesOf(
    rowNames.length,
    entries.flatMap(({ i, j }) => (square ? [i, j] : [i])),
  );
  const columns = square
    ? rows
    : placesOf(
        colNames.length,
        entries.map(({ j }) => j),
      );
  const data = new Float64Array(rows.size * columns.size);
  for (const { i, j, value } of entries) {
    const [row = 0, column = 0] = [rows.get(i), columns.get(j)];
    data[row * columns.size + column] = value;
    if (shape === "symmetric") data[column * columns.size + row] = value;
  }
  const matrix = {
    rows: rows.size,
    cols: columns.size,
    data,
    rowNames: Array.from(rows.keys(), (i) => rowNames[i]),
    colNames: Array.from(columns.keys(), (j) => colNames[j]),
  };
  const [lostRows, lostColumns] = [rowNames.length - rows.size, colNames.length - columns.size];
  const facts = [
    inWords(fit),
    counted(entries.length, noun),
    failures([fit]),
    lostRows > 0 && `${counted(lostRows, "all-zero row")} left out`,
    !square && lostColumns > 0 && `${counted(lostColumns, "all-zero column")} left out`,
  ];
  const titles = shape === "directed" && { rowTitle: "Cause", columnTitle: "Effect" };
  return (!square && colNames.length === 1 ? bars : heatMap)(
    matrix,
    { title, facts, quantity, hollow, ...titles },
    page,
  );
}
