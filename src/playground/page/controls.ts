// Makes the page's controls agree with the state.
import type { Progress } from "../../index.js";
import { MODELS } from "../catalog.js";
import type { Slider, View } from "../model.js";
import type { Source } from "../protocol.js";
import { columnFields, formatSettings, settingFields } from "./data-form.js";
import { byId, fill, make } from "./dom.js";
import { keepingFocus, radios } from "./fields.js";
import { sliderFields } from "./sliders.js";
import { isTuned, type State } from "./state.js";

/** What the controls call. Those that take nothing are told that the state has been changed. */
export interface Actions {
  /** `undefined` is the model's example. */
  chooseSource(own: Source | undefined): void;
  chooseView(view: View): void;
  sliderMoved(slider: Slider): void;
  formatChanged(): void;
  dataChanged(): void;
  update(): void;
}

function aboutFile({ file, example, source, model }: State): (Node | string)[] {
  if (example) return [example.about];
  if (!file) return [];
  const unused = MODELS[model].cells ? [] : file.texts.map(({ name }) => name);
  const [rows, columns] = source.hdf5 ? ["cells", "genes"] : ["rows", "numeric columns"];
  const size = `${file.rows.toLocaleString("en")} ${rows} and ${file.numbers.length.toLocaleString("en")} ${columns}.`;
  return unused.length > 0 ? [size, " Left out as text: ", make("i", {}, unused.join(", ")), "."] : [size];
}

/** The tuning's plots are offered only once there is a tuning, so that passing over a tab starts nothing long. */
export function showViews(state: State, actions: Actions): void {
  const { model, view } = state;
  const place = byId("views");
  const views = MODELS[model].views.filter((each) => each.verb !== "tune" || each === view || isTuned(state));
  // Leaving a box changes it as the button goes down, and a tab that was replaced then would lose the click.
  const shown = `${model} ${views.length} ${view.label}`;
  if (place.dataset.shown === shown) return;
  place.dataset.shown = shown;
  const choices = views.map((each) => [each, each.label] as const);
  const tabs = radios("view", choices, view, (each) => actions.chooseView(each));
  keepingFocus(() => fill(place, tabs));
}

/** `own` is the user's file, whether or not it is in use. */
export function showControls(state: State, own: Source | undefined, actions: Actions): void {
  const { question, settings, example } = MODELS[state.model];
  const sources = [[undefined, example.file] as const, ...(own ? [[own, own.file.name] as const] : [])];
  const [fitting, tuning] = [undefined, true].map((kind) => settings.filter((setting) => setting.tuning === kind));
  const changed = (): void => actions.dataChanged();
  const contents = {
    question: [question],
    sliders: sliderFields(state, (slider) => actions.sliderMoved(slider)),
    "tuning-settings": settingFields(tuning, state.settings, () => actions.update()),
    sources: radios("source", sources, state.example ? undefined : own, (each) => actions.chooseSource(each)),
    about: aboutFile(state),
    settings: [...settingFields(fitting, state.settings, changed), ...columnFields(state, changed)],
    "format-settings": settingFields(formatSettings(state), state.format, () => actions.formatChanged()),
  };
  showViews(state, actions);
  keepingFocus(() => {
    for (const [id, children] of Object.entries(contents)) fill(byId(id), children);
  });
  byId<HTMLInputElement>(`model-${Object.keys(MODELS).indexOf(state.model)}`).checked = true;
  byId("format").hidden = Boolean(state.example);
  byId("save-data").hidden = !state.example;
  byId<HTMLButtonElement>("tune").disabled = !state.ranges;
  history.replaceState(null, "", `#${state.model}`);
}

export function showBusy(busy: boolean, tuning: boolean): void {
  const [tune, cancel] = [byId("tune"), byId("cancel")];
  const focused = [tune, cancel].includes(document.activeElement as HTMLElement);
  byId("result").ariaBusy = String(busy);
  // These two are made by the worker, which would drop its fit to make them.
  for (const id of ["save-result", "save-table"]) byId<HTMLButtonElement>(id).disabled = busy;
  byId<HTMLFieldSetElement>("sliders").disabled = tuning;
  if (tuning && byId("tuning").hidden) byId("progress").removeAttribute("value");
  [tune.hidden, byId("tuning").hidden] = [tuning, !tuning];
  if (focused) (tuning ? cancel : tune).focus({ preventScroll: true });
}

export function showProgress({ done, total }: Progress): void {
  if (total > 0) byId<HTMLProgressElement>("progress").value = done / total;
}
