// Makes the page's controls agree with the state.
import type { Progress } from "../../index.js";
import { MODELS } from "../catalog.js";
import type { Example, Slider, View } from "../model.js";
import { aboutFiles, columnFields, groupField, settingFields } from "./data-form.js";
import { byId, fill, refill } from "./dom.js";
import { radios } from "./fields.js";
import { formatFields } from "./format-form.js";
import { samplesOf } from "./plan.js";
import { rateField } from "./rate.js";
import { sliderFields } from "./sliders.js";
import type { Source } from "./sources.js";
import { isDiscovering, type State, settingsFor } from "./state.js";

/** What the controls call. Those that take nothing are told that the state has been changed. */
export interface Actions {
  chooseSource(source: Source | Example): void;
  chooseMode(discovering: boolean): void;
  chooseView(view: View): void;
  sliderMoved(slider: Slider): void;
  formatChanged(): void;
  dataChanged(): void;
  tuningChanged(): void;
  update(): void;
}

const MODES = [
  [true, "Findings"],
  [false, "Explore penalties"],
] as const;

/** The controls above the plot. */
function showDials(state: State, actions: Actions): void {
  const { model, view, tuning, ranges, penalties } = state;
  const { question, discovery, settings, views } = MODELS[model];
  const discovering = isDiscovering(state);
  // The tuning's plots are offered only once there is a tuning, so that passing over a tab starts nothing long.
  const tabs = views
    .filter(({ verb }) => verb !== "tune" || tuning === "done")
    .map((each) => [each, each.label] as const);
  const forTuning = settings.filter(({ only }) => only === "tune" && !discovering);
  fill(byId("question"), [question]);
  refill("modes", [state], () => radios("mode", MODES, discovering, (mode) => actions.chooseMode(mode)));
  refill("rate", [state], () => [rateField(state, () => actions.update())]);
  refill("views", [state, view, tabs.length], () => radios("view", tabs, view, (each) => actions.chooseView(each)));
  refill("sliders", [state, ranges, penalties], () => sliderFields(state, (slider) => actions.sliderMoved(slider)));
  refill("tuning-settings", [state, discovering], () => settingFields(state, forTuning, () => actions.tuningChanged()));
  byId("modes").hidden = byId("caveat").hidden = !discovery;
  byId("rate").hidden = !discovering;
  byId("penalties").hidden = discovering;
  byId<HTMLButtonElement>("tune").disabled = !ranges;
}

function showData(state: State, own: Source | undefined, actions: Actions): void {
  const { model, source, parts, plan, settled } = state;
  const { examples, takes } = MODELS[model];
  const discovering = isDiscovering(state);
  const changed = (): void => actions.dataChanged();
  const sources = [...examples, ...(own ? [own] : [])].map((each) => [each, each.label] as const);
  const settings = settingsFor(state, discovering ? "discover" : "fit");
  const format = formatFields(state, () => actions.formatChanged());
  const grouped = plan && takes === "samples" && discovering;
  refill("sources", [state, own], () =>
    radios("source", sources, source.example ?? source, (each) => actions.chooseSource(each)),
  );
  fill(byId("about"), aboutFiles(state));
  refill("layout", [state, parts], () => (source.example ? [] : format.main));
  refill("format-settings", [state, parts], () => format.rare);
  refill("settings", [state, discovering, discovering || settled], () => settingFields(state, settings, changed));
  refill("columns", [plan, discovering, JSON.stringify([plan?.shares, [...state.settings.values()]])], () =>
    plan ? columnFields(state, plan, changed) : [],
  );
  refill("samples", [plan, grouped && JSON.stringify(samplesOf(plan))], () =>
    grouped ? [groupField(plan, changed)] : [],
  );
  byId("format").hidden = Boolean(source.example) || format.rare.length === 0;
  byId("save-data").hidden = !source.example;
}

/** `own` is the user's files, whether or not they are in use. */
export function showControls(state: State, own: Source | undefined, actions: Actions): void {
  showDials(state, actions);
  showData(state, own, actions);
  byId<HTMLInputElement>(`model-${Object.keys(MODELS).indexOf(state.model)}`).checked = true;
  // Safari refuses a page that rewrites its history at every move of a slider.
  if (location.hash !== `#${state.model}`) history.replaceState(null, "", `#${state.model}`);
}

export function showBusy(busy: boolean, tuning: boolean): void {
  const [tune, cancel] = [byId("tune"), byId("cancel")];
  const focused = [tune, cancel].includes(document.activeElement as HTMLElement);
  byId("result").setAttribute("aria-busy", String(busy));
  byId("progress").removeAttribute("value");
  // These are made by the worker, which would drop its work to make them.
  for (const id of ["save-result", "save-table", "save-bed"]) byId<HTMLButtonElement>(id).disabled = busy;
  byId<HTMLFieldSetElement>("sliders").disabled = tuning;
  [tune.hidden, cancel.hidden] = [tuning, !tuning];
  if (focused) (tuning ? cancel : tune).focus({ preventScroll: true });
}

export function showProgress({ done, total }: Progress): void {
  if (total > 0) byId<HTMLProgressElement>("progress").value = done / total;
}
