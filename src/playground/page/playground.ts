// The loop: a control changes the state, the worker is asked for what the state now lacks, and the answer is shown.
import { MODELS, type ModelName } from "../catalog.js";
import type { Example, Slider, View } from "../model.js";
import { findings } from "../parts.js";
import type { Download, Listing, Recipe, Report } from "../protocol.js";
import { type Actions, showBusy, showControls, showProgress } from "./controls.js";
import { byId, download } from "./dom.js";
import { clearErrors, showError } from "./fields.js";
import { showFailure, showReport } from "./output.js";
import { guessShares } from "./plan.js";
import { problemOf, recipeOf } from "./recipe.js";
import { Runner } from "./runner.js";
import { tidy } from "./sliders.js";
import { bundled, exampleSource, type Source, sourceOf } from "./sources.js";
import { firstRows, initialState, isDiscovering, type State } from "./state.js";
import { showTable } from "./table.js";

const EXTENSIONS = { result: "json", table: "csv", bed: "bed", plot: "svg" };
const TAKEN_AS = { h5ad: "cells", coverage: "samples" };

export function plotWidth(): number {
  return Math.max(280, Math.min(900, byId("plot").clientWidth));
}

function reads(model: ModelName, { kind }: Source): boolean {
  return kind === "table" || MODELS[model].takes === TAKEN_AS[kind];
}

export class Playground implements Actions {
  private readonly runner: Runner;
  private state: State;
  /** The user's own files, which stay on offer when an example is chosen. */
  private own: Source | undefined;
  private shown: { recipe: Recipe; listing: Listing; svg: string } | undefined;
  /** Counts changes. An answer is shown only if nothing but a slider has changed since it was asked for. */
  private changes = { latest: 0, latestOther: 0 };

  constructor(workerUrl: string, model: ModelName) {
    this.runner = new Runner(workerUrl, showProgress);
    this.state = initialState(model, exampleSource(MODELS[model].examples[0]));
    this.update();
  }

  /** The user's files are kept, if the new model can read them. */
  chooseModel(model: ModelName): void {
    const { source, format, fdr } = this.state;
    this.state =
      !source.example && reads(model, source)
        ? { ...initialState(model, source, fdr), format }
        : initialState(model, exampleSource(MODELS[model].examples[0]), fdr);
    this.update();
  }

  chooseFiles(files: readonly File[]): void {
    this.own = sourceOf(files);
    this.chooseSource(this.own);
  }

  /** Files that the model cannot read go to the one that can. */
  chooseSource(chosen: Source | Example): void {
    const source = "id" in chosen ? chosen : exampleSource(chosen);
    const { model, fdr } = this.state;
    const reader = [model, ...(Object.keys(MODELS) as ModelName[])].find((each) => reads(each, source));
    this.state = initialState(reader ?? model, source, fdr);
    this.update();
  }

  /** Only `discover` takes coverage files, so a model with an example of them has a table for its penalties. */
  chooseMode(discovering: boolean): void {
    const { model, source, fdr } = this.state;
    const { examples, views, takes } = MODELS[model];
    const suited = examples.find(({ files }) => files.length > 1 === discovering);
    if (takes === "samples" && source.example && suited) this.state = initialState(model, exampleSource(suited), fdr);
    this.state.listing = firstRows();
    this.chooseView(discovering ? findings : views[0]);
  }

  chooseView(view: View): void {
    if (this.state.tuning === "running") this.state.tuning = "off";
    this.state.view = view;
    this.update();
  }

  tune(): void {
    const { view } = this.state;
    this.leaveView(view.verb !== "fit" || view.plot === "plotTrace");
    this.state.tuning = "running";
    this.update();
  }

  cancel(): void {
    this.runner.interrupt();
    this.tuningChanged();
  }

  async save(what: Download | "plot" | "data"): Promise<void> {
    const { source } = this.state;
    try {
      if (what === "data") return download(await bundled(source));
      if (!this.shown) return;
      const { recipe, listing, svg } = this.shown;
      const text =
        what === "plot" ? svg : await this.runner.ask<"download">(source, { kind: "download", recipe, listing, what });
      download(new File([text], `${recipe.model}-${recipe.verb}.${EXTENSIONS[what]}`));
    } catch (error) {
      showError((error as Error).message, "downloads");
    }
  }

  formatChanged(): void {
    this.state.plan = undefined;
    this.dataChanged();
  }

  dataChanged(): void {
    const { state } = this;
    if (state.plan) guessShares(state, state.plan);
    state.ranges = undefined;
    this.tuningChanged();
  }

  tuningChanged(): void {
    this.leaveTuning();
    this.update();
  }

  sliderMoved({ searchedBy }: Slider): void {
    const { view } = this.state;
    this.leaveTuning();
    this.leaveView(searchedBy.includes(view.verb));
    showControls(this.state, this.own, this);
    void this.advance(view !== this.state.view);
  }

  update(): void {
    showControls(this.state, this.own, this);
    void this.advance(true);
  }

  private readonly relist = (listing: Listing): void => {
    this.state.listing = listing;
    this.update();
  };

  private leaveTuning(): void {
    this.state.tuning = "off";
    this.leaveView(this.state.view.verb === "tune");
  }

  private leaveView(stale: boolean): void {
    if (stale) this.state.view = MODELS[this.state.model].views[0];
  }

  private async advance(outdates: boolean): Promise<void> {
    const change = ++this.changes.latest;
    if (outdates) this.changes.latestOther = change;
    const { state } = this;
    const tuning = state.tuning === "running";
    showBusy(true, tuning);
    try {
      const apply = await this.ask(state);
      if (change < this.changes.latestOther) return;
      clearErrors();
      apply();
    } catch (error) {
      if (change < this.changes.latest) return;
      const { message } = error as Error;
      const fitting = state.ranges && !isDiscovering(state);
      if (tuning) state.tuning = "off";
      clearErrors();
      showError(message, !fitting ? "file" : tuning ? "tune" : MODELS[state.model].sliders[0].option);
      showFailure(message);
      this.shown = undefined;
    }
    if (change === this.changes.latest) showBusy(false, false);
  }

  /** Asks for the first thing that the state lacks. What it returns puts the answer into effect. */
  private async ask(state: State): Promise<() => void> {
    const { source, format, plan, listing } = state;
    const learn = (found: Partial<State>) => (): void => {
      Object.assign(state, found);
      if (found.plan) guessShares(state, found.plan);
      this.update();
    };
    if (!state.parts) {
      // Whatever keeps a file from listing its parts is met again in its outline, by when there is a form to mend it.
      return learn({ parts: await this.runner.ask<"parts">(source, { kind: "parts" }).catch(() => ({})) });
    }
    if (!plan) {
      const outline = await this.runner.ask<"outline">(source, { kind: "outline", format });
      return learn({ plan: { ...outline, shares: {}, control: undefined, groups: new Map() } });
    }
    if (!state.ranges && !isDiscovering(state)) {
      const problem = problemOf(state, plan, "path");
      const ranges = await this.runner.ask<"ranges">(source, { kind: "ranges", problem });
      const starts = Object.entries(ranges).map(([option, { start }]) => [option, tidy(start)]);
      return learn({ ranges, penalties: Object.fromEntries(starts) });
    }
    const recipe = recipeOf(state, plan);
    const report = await this.runner.ask<"report">(source, { kind: "report", recipe, listing, width: plotWidth() });
    return () => this.show(report, recipe, listing);
  }

  private show(report: Report, recipe: Recipe, listing: Listing): void {
    const { state } = this;
    const { chosen, svg, table } = report;
    this.shown = { recipe, listing, svg };
    showReport(report, recipe, state.source.label);
    showTable(table, listing, this.relist);
    if (recipe.verb === "discover" && JSON.stringify(chosen) !== JSON.stringify(state.settled)) {
      Object.assign(state, { settled: chosen, ranges: undefined, tuning: "off" });
    }
    if (recipe.verb === "tune" && state.tuning === "running") {
      Object.assign(state, { penalties: chosen, tuning: "done" });
      showControls(state, this.own, this);
    }
  }
}
