// The false discovery rate: the usual ones to press, and a box for any other.
import { make } from "./dom.js";
import { field, radios } from "./fields.js";
import type { State } from "./state.js";

const RATES = [0.01, 0.05, 0.1, 0.2];

export function rateField(state: State, changed: () => void): HTMLElement {
  const choose = (fdr: number): void => {
    state.fdr = fdr;
    show();
    changed();
  };
  const choices = RATES.map((rate) => [rate, String(rate)] as const);
  const usual = make("div", { className: "radios segments" }, ...radios("fdr", choices, state.fdr, choose));
  const box = make("input", {
    type: "number",
    id: "fdr-value",
    min: "0",
    max: "1",
    step: "any",
    placeholder: "other",
    ariaLabel: "Another rate",
    onchange: () => box.value !== "" && choose(box.valueAsNumber),
  });
  function show(): void {
    for (const [k, input] of usual.querySelectorAll("input").entries()) input.checked = RATES[k] === state.fdr;
    box.value = RATES.includes(state.fdr) ? "" : String(state.fdr);
  }
  show();
  const title = make(
    "span",
    { id: "rate-title" },
    make("b", {}, "False discovery rate"),
    make("small", {}, "The share of findings that may be false, on average"),
  );
  const group = make("div", { className: "rate", role: "group" }, title, usual, box);
  group.setAttribute("aria-labelledby", title.id);
  return field("fdr", group);
}
