import { type MatrixInput, readMatrix } from "../core/convert.js";
import { mismatch } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import { cellAxis, extent } from "./draw/axis.js";
import { chart, type Page, type PlotOptions, pageOf } from "./draw/chart.js";
import { diverging, FAINT, INK, PAPER, RULE } from "./draw/colors.js";
import type { Figure } from "./draw/figure.js";
import { areaKey, rampKey } from "./draw/legend.js";
import type { Panel } from "./draw/panel.js";
import { type Content, element, group, rectangle, segment, tooltip, written } from "./draw/svg.js";
import { label, numeral, widest, widthOf } from "./draw/text.js";
import { namesOr } from "./results.js";

/** What a heat map says about its matrix. */
export interface Caption extends Pick<Figure, "title" | "facts"> {
  quantity: string;
  rowTitle?: string;
  columnTitle?: string;
  /** The diagonal is not part of the matrix. */
  hollow?: boolean;
}

/** Colours on each side of zero. */
const LEVELS = 24;
/** The most squares along a side: more could not be seen in print. */
const MAX_SQUARES = 250;
/** The most cells that are drawn one by one, each with a tooltip. */
const MAX_DETAILED = 1000;

/** One entry for each block of `down` × `across`: the largest in size, so that a lone nonzero still shows. */
function pooled(matrix: Matrix, down: number, across: number): Matrix {
  const [rows, cols] = [Math.ceil(matrix.rows / down), Math.ceil(matrix.cols / across)];
  const data = new Float64Array(rows * cols).fill(Number.NaN);
  for (let i = 0; i < matrix.rows; i++) {
    for (let j = 0; j < matrix.cols; j++) {
      const [value, at] = [matrix.data[i * matrix.cols + j], Math.floor(i / down) * cols + Math.floor(j / across)];
      if (Number.isNaN(data[at]) || Math.abs(value) > Math.abs(data[at])) data[at] = value;
    }
  }
  return { rows, cols, data };
}

/** Rounded away from zero, so that only zero is white. */
function colorOf(value: number, limit: number): string {
  if (Number.isNaN(value)) return FAINT;
  const level = value === 0 ? 0 : Math.max(1, Math.ceil(LEVELS * Math.min(1, Math.abs(value) / limit)));
  return diverging((Math.sign(value) * level) / LEVELS);
}

/** One path for each colour, with a unit square for each entry. */
function squares({ rows, cols, data }: Matrix, limit: number): Content {
  const paths = new Map<string, string>();
  for (let i = 0; i < rows; i++) {
    const colors = Array.from(data.subarray(i * cols, (i + 1) * cols), (value) => colorOf(value, limit));
    for (let j = 0, end = 1; j < cols; j = end++) {
      while (colors[end] === colors[j]) end++;
      if (colors[j] !== PAPER) paths.set(colors[j], `${paths.get(colors[j]) ?? ""}M${j} ${i + 0.5}h${end - j}`);
    }
  }
  return Array.from(paths, ([stroke, d]) => element("path", { d, stroke }));
}

/** Fills a panel with a matrix's colours, which end at ±`limit`. */
export function raster(matrix: Matrix, limit: number, area: Panel): Content {
  const scale = [area.width / matrix.cols, area.height / matrix.rows].map((factor) => factor.toFixed(5));
  const transform = `translate(${written([area.left, area.top])})scale(${scale})`;
  return group({ transform, "shape-rendering": "crispEdges" }, squares(matrix, limit));
}

function detailedCells(matrix: Matrix, limit: number, area: Panel): Content {
  const { rows, cols, data } = matrix;
  const [rowNames, colNames] = [namesOr(matrix.rowNames, rows), namesOr(matrix.colNames, cols)];
  const [width, height] = [area.width / cols, area.height / rows];
  const brief = (value: number): string => numeral(Number(value.toPrecision(2)));
  const roomy = height >= 16 && data.every((value) => widthOf(brief(value), 10) + 4 <= width);
  return Array.from(data, (value, at) => {
    const [i, j] = [Math.floor(at / cols), at % cols];
    const [x, y] = area.at(j, i);
    const box = { left: x - width / 2, top: y - height / 2, width, height };
    if (value === 0) return rectangle(box, { fill: "none", stroke: RULE, "stroke-width": 0.6 });
    const about = tooltip(`${rowNames[i]}, ${colNames[j]}: ${Number.isNaN(value) ? "missing" : numeral(value)}`);
    const ink = { fill: Math.abs(value) > 0.55 * limit ? PAPER : INK, "pointer-events": "none" };
    return [
      rectangle(box, { fill: colorOf(value, limit), stroke: PAPER, "stroke-width": 0.5 }, about),
      roomy && !Number.isNaN(value) && label(brief(value), [x, y], { anchor: "middle", size: 10 }, ink),
    ];
  });
}

export function heatMap(matrix: Matrix, caption: Caption, page: Page): string {
  const { rows, cols, data } = matrix;
  const [low, high] = extent(data, [0]);
  const limit = Math.max(-low, high) || 1;
  const [down, across] = [Math.ceil(rows / MAX_SQUARES), Math.ceil(cols / MAX_SQUARES)];
  const cells = (area: Panel): Content => {
    if (rows * cols <= MAX_DETAILED && down * across === 1) return detailedCells(matrix, limit, area);
    return raster(pooled(matrix, down, across), limit, area);
  };
  const draw = (area: Panel): Content => [
    caption.hollow && segment([area.left, area.top], [area.right, area.bottom], { stroke: FAINT }),
    cells(area),
  ];
  const axes = {
    x: cellAxis(caption.columnTitle ?? "", namesOr(matrix.colNames, cols)),
    y: cellAxis(caption.rowTitle ?? "", namesOr(matrix.rowNames, rows), { reversed: true }),
    aspect: rows === cols ? 1 : undefined,
  };
  const keys = [
    rampKey(caption.quantity, [numeral(-limit), numeral(limit)], (share) => diverging(2 * share - 1)),
    areaKey("Zero", { fill: PAPER, stroke: FAINT }),
    data.some(Number.isNaN) && areaKey("Missing", { fill: FAINT }),
  ];
  const facts = [...caption.facts, down * across > 1 && `each square is the largest of ${down} × ${across} entries`];
  const height = (width: number): number => {
    if (rows === cols) return Math.min(width, 140 + 60 * rows, rows <= 20 ? 460 : rows > 30 && rows <= 50 ? 700 : 540);
    const names = widest(namesOr(matrix.colNames, cols), 150);
    return Math.min(Math.max(width * 0.8, 420), 50 + 26 * rows + names);
  };
  return chart({ title: caption.title, facts, keys, height, ...axes, draw }, page);
}

/** Any matrix as a heat map: blue above zero, red below, and white at exactly zero. */
export function plotMatrix(matrix: MatrixInput, options: PlotOptions = {}): string {
  const page = pageOf(options, "plotMatrix");
  const read = readMatrix(matrix, "matrix");
  if (read.data.length === 0) throw mismatch("matrix", "a matrix with at least one row and column", matrix);
  const caption = { title: "Matrix", facts: [`${read.rows} × ${read.cols}`], quantity: "Value" };
  return heatMap(
    read,
    { ...caption, rowTitle: read.rowNames ? "" : "Row", columnTitle: read.colNames ? "" : "Column" },
    page,
  );
}
