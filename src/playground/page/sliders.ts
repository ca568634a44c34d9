// A slider and a box for each penalty. The box also takes values beyond the slider's ends.

import { numeral } from "../../cli/format.js";
import { MODELS } from "../catalog.js";
import type { Slider } from "../model.js";
import type { Range } from "../ranges.js";
import { make } from "./dom.js";
import { field } from "./fields.js";
import type { State } from "./state.js";

const STEPS = 200;

/** Three digits, so that the code to copy is easy to read. */
export function tidy(value: number): number {
  return Number(value.toPrecision(3));
}

function valueAt({ min, max, log }: Range, share: number): number {
  return tidy(log ? min * (max / min) ** share : min + (max - min) * share);
}

function shareOf({ min, max, log }: Range, value: number): number {
  const share = log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
  return Math.min(1, Math.max(0, share || 0));
}

function sliderField({ ranges, penalties }: State, slider: Slider, moved: (slider: Slider) => void): HTMLElement {
  const { option, symbol, label } = slider;
  const range = ranges?.[option];
  const track = make("input", { type: "range", id: option, max: String(STEPS), value: "0", disabled: !range });
  const box = make("input", {
    type: "number",
    id: `${option}-value`,
    step: "any",
    min: "0",
    disabled: !range,
    ariaLabel: `${symbol}, exactly`,
  });
  const show = (value: number): void => {
    track.ariaValueText = numeral(value);
    track.style.setProperty("--share", `${(100 * track.valueAsNumber) / STEPS}%`);
  };
  if (range) {
    const place = (value: number): void => {
      track.valueAsNumber = STEPS * shareOf(range, value);
      show(value);
    };
    box.value = numeral(penalties[option]);
    place(penalties[option]);
    track.oninput = () => {
      penalties[option] = valueAt(range, track.valueAsNumber / STEPS);
      box.value = numeral(penalties[option]);
      show(penalties[option]);
      moved(slider);
    };
    box.onchange = () => {
      penalties[option] = box.valueAsNumber;
      place(penalties[option]);
      moved(slider);
    };
  }
  const title = make("label", { htmlFor: option }, make("b", {}, symbol), ` ${label}`);
  return field(option, make("div", { className: "slider" }, title, box, track));
}

/** They are disabled until the state has its ranges. */
export function sliderFields(state: State, moved: (slider: Slider) => void): HTMLElement[] {
  return MODELS[state.model].sliders.map((slider) => sliderField(state, slider, moved));
}
