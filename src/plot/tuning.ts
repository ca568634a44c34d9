import type { GridRow, TuneResult } from "../run/results.js";
import { type Axis, extent, linearAxis, logAxis } from "./draw/axis.js";
import { chart, type PlotOptions, pageOf } from "./draw/chart.js";
import { BLUE, FAINT, MUTED, orderedColor, PAPER, VERMILION } from "./draw/colors.js";
import type { Figure } from "./draw/figure.js";
import { dotKey, type Key, key, lineKey } from "./draw/legend.js";
import { curve, dots, stroke } from "./draw/marks.js";
import type { Panel } from "./draw/panel.js";
import { type Content, circle, element, type Point, rounded, segment, tooltip, written } from "./draw/svg.js";
import { counted, numeral } from "./draw/text.js";
import { inWords, type Setting, strength, sweepOf } from "./penalties.js";
import { requireEntries, requireFields } from "./results.js";

/** What the plots need of the result of any model's `tune`. */
export type Tuned = Pick<TuneResult<unknown, Setting>, "grid" | "best" | "oneSE" | "criterion" | "rule">;
export type Row = GridRow<Setting>;

const CRITERIA: Record<string, string> = {
  loglik: "Negative log-likelihood",
  penloglik: "Penalised negative log-likelihood",
  aic: "AIC",
  bic: "BIC",
  ebic: "Extended BIC",
  mse: "Mean squared error",
  abs: "Mean absolute error",
  poisson: "Poisson loss",
  network: "Held-out error of the network",
  inverse: "Held-out error of the total shift",
  effects: "Held-out error of the effects",
  stability: "Instability",
  clusters: "Distance from the number of clusters",
};

/** The best row, the row within one standard error of it, and which of them was refitted. */
export interface Choice {
  grid: readonly Row[];
  best: Row;
  oneSE: Row;
  chosen: Row;
  scoreName: string;
  /** What each of `foldScores` comes from. */
  unit: string;
  facts: Figure["facts"];
}

export function choiceOf(tuned: Tuned): Choice {
  requireFields(tuned, "tuned", "the result of tune", "grid", "best", "oneSE", "criterion");
  const grid = requireEntries(tuned.grid, "tuned.grid", "a row of a grid", "score", "foldScores");
  const [best, oneSE] = requireEntries(
    [grid[tuned.best], grid[tuned.oneSE]],
    "The chosen row",
    "a row of the grid",
    "score",
  );
  const chosen = tuned.rule === "1se" ? oneSE : best;
  const { criterion } = tuned;
  const unit = criterion === "stability" ? "sample" : "fold";
  const lost = grid.filter(({ score }) => !Number.isFinite(score)).length;
  const facts = [
    `Chosen: ${inWords(chosen)}`,
    best.foldScores.length > 1 && counted(best.foldScores.length, unit),
    lost > 0 && `no finite score at ${counted(lost, "setting")}`,
  ];
  return {
    grid,
    best,
    oneSE,
    chosen,
    facts,
    unit,
    scoreName: Object.hasOwn(CRITERIA, criterion) ? CRITERIA[criterion] : `Score (${criterion})`,
  };
}

export function rowInWords(row: Row): string {
  return `${inWords(row)}: ${numeral(row.score)}${row.se > 0 ? ` ± ${numeral(row.se)}` : ""}`;
}

function errorBar([x, top]: Point, bottom: number): Content {
  const d = `M${written([x - 2.5, top])}h5m-2.5 0V${rounded(bottom)}m-2.5 0h5`;
  return element("path", { d, ...stroke(BLUE, 1) });
}

function choiceKeys({ best, oneSE, chosen }: Choice): Key[] {
  if (best === oneSE) return [lineKey("Chosen: lowest score", VERMILION, 1.5)];
  const [first, second] = ["lowest score", "strongest within 1 SE"];
  return [
    lineKey(`Chosen: ${chosen === best ? first : second}`, VERMILION, 1.5),
    lineKey(chosen === best ? "Strongest within 1 SE" : "Lowest score", MUTED, 1, "4 3"),
  ];
}

/** Spans every score, and the bars and folds of `detailed`: in logs, if large ones would flatten the rest. */
function scoreAxis({ grid, scoreName }: Choice, detailed: readonly Row[]): Axis {
  const values = [
    ...grid.map(({ score }) => score),
    ...detailed.flatMap(({ score, se, foldScores }) => [score - se, score + se, ...foldScores]),
  ];
  const [low, high] = extent(values);
  return (low > 0 && high > 100 * low ? logAxis : linearAxis)(scoreName, values);
}

/**
 * The score along the penalty, with each fold's score, bars of one standard error and the chosen value.
 * Where a second penalty varies, its other values are thin lines.
 */
export function plotTuning(tuned: Tuned, options: PlotOptions = {}): string {
  const page = pageOf(options, "plotTuning");
  const choice = choiceOf(tuned);
  const { grid, best, oneSE, chosen } = choice;
  const { along, axis, chains } = sweepOf(grid);
  const main = chains.find(({ settings }) => settings.includes(best)) ?? chains[0];
  const others = chains.filter((chain) => chain !== main);
  const named = others.length <= 8;
  const otherColor = (k: number): string => (named ? orderedColor(k, others.length) : FAINT);
  const folded = best.foldScores.length > 1;

  const draw = (area: Panel): Content => {
    const at = (row: Row, score = row.score): Point => area.at(strength(row, along), score);
    const rule = (row: Row, style: ReturnType<typeof stroke>): Content =>
      segment([at(row)[0], area.top], [at(row)[0], area.bottom], style);
    const scored = main.settings.filter(({ score }) => Number.isFinite(score));
    return [
      best !== oneSE && rule(chosen === best ? oneSE : best, stroke(MUTED, 1, "4 3")),
      rule(chosen, stroke(VERMILION, 1.5)),
      others.map(({ settings }, k) =>
        curve(
          settings.map((row) => at(row)),
          stroke(otherColor(k), 1, "3 2"),
        ),
      ),
      dots(
        main.settings.flatMap((row) => row.foldScores.map((score) => at(row, score))),
        1.6,
        FAINT,
      ),
      scored.map((row) => row.se > 0 && errorBar(at(row, row.score + row.se), at(row, row.score - row.se)[1])),
      curve(
        main.settings.map((row) => at(row)),
        stroke(BLUE, 2),
      ),
      scored.map((row) =>
        circle(
          at(row),
          row === chosen ? 5 : scored.length > 35 ? 2.2 : 3,
          { fill: row === chosen ? VERMILION : BLUE, stroke: row === chosen ? PAPER : undefined },
          tooltip(rowInWords(row)),
        ),
      ),
    ];
  };
  const keys = [
    folded
      ? key(`Mean ± standard error${main.name && `, ${main.name}`}`, [
          errorBar([0, -6], 6),
          circle([0, 0], 2.5, { fill: BLUE }),
        ])
      : lineKey(main.name || "Score", BLUE),
    folded && dotKey(`One ${choice.unit}`, FAINT, 2),
    ...choiceKeys(choice),
    ...(named
      ? others.map(({ name }, k) => lineKey(name, otherColor(k), 1, "3 2"))
      : [lineKey("Other settings", FAINT, 1, "3 2")]),
  ];
  const y = scoreAxis(choice, main.settings);
  return chart({ title: "Choice of penalty", facts: choice.facts, keys, x: axis, y, draw }, page);
}
