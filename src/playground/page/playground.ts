// The loop: a control changes the state, the worker is asked for what the state now lacks, and the answer is shown.
import { MODELS, type ModelName } from "../catalog.js";
import { codeOf } from "../code.js";
import type { Slider, View } from "../model.js";
import { type Recipe, type Source, workOf } from "../protocol.js";
import { type Actions, showBusy, showControls, showProgress, showViews } from "./controls.js";
import { byId, download } from "./dom.js";
import { clearErrors, showError } from "./fields.js";
import { holdHeight, showFailure, showReport } from "./output.js";
import { Runner } from "./runner.js";
import { tidy } from "./sliders.js";
import { exampleSource, sourceOf } from "./sources.js";
import { initialState, isTuned, likelyChoice, problemOf, recipeOf, type State, tuningView } from "./state.js";

export function plotWidth(): number {
  return Math.max(280, Math.min(900, byId("plot").clientWidth));
}

export class Playground implements Actions {
  private readonly runner: Runner;
  private state: State;
  /** The user's own file, which stays on offer when an example is chosen. */
  private own: Source | undefined;
  private shown: { recipe: Recipe; svg: string } | undefined;
  /** Counts changes. An answer is shown only if nothing but a slider has changed since it was asked for. */
  private changes = { latest: 0, latestOther: 0 };

  constructor(workerUrl: string, model: ModelName) {
    this.runner = new Runner(workerUrl, showProgress);
    this.state = this.opening(model, undefined);
    this.update();
  }

  /** The user's file is kept, if the new model can read it. */
  chooseModel(model: ModelName): void {
    const keeps = !this.state.example && (!this.own?.hdf5 || MODELS[model].cells);
    const { format } = this.state;
    this.state = keeps ? { ...this.opening(model, this.own), format } : this.opening(model, undefined);
    this.update();
  }

  chooseFile(file: File): void {
    this.own = sourceOf(file);
    this.chooseSource(this.own);
  }

  tune(): void {
    this.chooseView(tuningView(this.state));
  }

  cancel(): void {
    this.runner.interrupt();
    this.chooseView(MODELS[this.state.model].views[0]);
  }

  redraw(): void {
    void this.advance(true);
  }

  async save(what: "result" | "table" | "plot" | "data"): Promise<void> {
    const { source } = this.state;
    if (what === "data") return download(source.file, source.file.name);
    if (!this.shown) return;
    const { recipe, svg } = this.shown;
    const name = `${recipe.model}-${recipe.view.verb}.${{ result: "json", table: "csv", plot: "svg" }[what]}`;
    try {
      download(
        what === "plot"
          ? new Blob([svg])
          : await this.runner.ask<"download">(source, { kind: "download", recipe, what }),
        name,
      );
    } catch (error) {
      showError((error as Error).message, "downloads");
    }
  }

  private opening(model: ModelName, own: Source | undefined): State {
    const { example } = MODELS[model];
    return own ? initialState(model, own, undefined) : initialState(model, exampleSource(example), example);
  }

  chooseSource(own: Source | undefined): void {
    this.state = this.opening(own?.hdf5 ? "inspre" : this.state.model, own);
    this.update();
  }

  chooseView(view: View): void {
    this.state.view = view;
    this.update();
  }

  /** Leaves a view that would not follow a change, or would have to tune again to do so. */
  private leaveView(stale: boolean): void {
    if (stale || this.state.view.verb === "tune") this.state.view = MODELS[this.state.model].views[0];
  }

  dataChanged(): void {
    this.state.ranges = undefined;
    this.leaveView(false);
    this.update();
  }

  formatChanged(): void {
    this.state.file = undefined;
    this.dataChanged();
  }

  sliderMoved({ searchedBy }: Slider): void {
    const { view } = this.state;
    this.leaveView(searchedBy.includes(view.verb));
    showViews(this.state, this);
    void this.advance(view !== this.state.view);
  }

  update(): void {
    showControls(this.state, this.own, this);
    void this.advance(true);
  }

  private async advance(outdates: boolean): Promise<void> {
    const change = ++this.changes.latest;
    if (outdates) this.changes.latestOther = change;
    holdHeight(!outdates);
    const { state } = this;
    const tuning = state.view.verb === "tune";
    showBusy(true, tuning && !isTuned(state));
    try {
      const apply = await this.ask(state);
      if (change < this.changes.latestOther) return;
      clearErrors();
      apply();
    } catch (error) {
      if (change < this.changes.latest) return;
      const { message } = error as Error;
      clearErrors();
      showError(message, !state.ranges ? "file" : tuning ? "tune" : MODELS[state.model].sliders[0].option);
      showFailure(message);
      this.shown = undefined;
    }
    if (change === this.changes.latest) showBusy(false, false);
  }

  /** Asks for the first thing that the state lacks. What it returns puts the answer into effect. */
  private async ask(state: State): Promise<() => void> {
    const { source, file, format } = state;
    if (!file) {
      const outline = await this.runner.ask<"outline">(source, { kind: "outline", format });
      return () => {
        state.file = { ...outline, ...likelyChoice(state, outline) };
        state.parts = outline.parts;
        this.update();
      };
    }
    if (!state.ranges) {
      const ranges = await this.runner.ask<"ranges">(source, { kind: "ranges", problem: problemOf(state, file) });
      return () => {
        state.ranges = ranges;
        for (const [option, { start }] of Object.entries(ranges)) state.penalties[option] = tidy(start);
        this.update();
      };
    }
    const recipe = recipeOf(state, file);
    const report = await this.runner.ask<"report">(source, { kind: "report", recipe, width: plotWidth() });
    return () => {
      this.shown = { recipe, svg: report.svg };
      showReport(report, codeOf(recipe, source.file.name));
      if (recipe.view.verb !== "tune") return;
      Object.assign(state, { tuned: workOf(recipe), penalties: report.penalties });
      showControls(this.state, this.own, this);
    };
  }
}
