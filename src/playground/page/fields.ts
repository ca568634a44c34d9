// Form controls. Each is named for its option, and has a place beside it for an error that names that option.
import { make } from "./dom.js";

export function field(option: string, ...parts: (Node | string | false)[]): HTMLElement {
  const element = make(
    "div",
    { className: "field" },
    ...parts,
    make("p", { className: "error", role: "alert", id: `${option}-error` }),
  );
  element.dataset.option = option;
  for (const control of element.querySelectorAll("input, select"))
    control.setAttribute("aria-describedby", `${option}-error`);
  return element;
}

/** A label, with the option's name as code beside it unless the label has that word. */
export function caption(label: string, option: string): (Node | string)[] {
  return label.toLowerCase().split(" ").includes(option) ? [label] : [label, " ", make("code", {}, option)];
}

export interface Control<Value> {
  option: string;
  label: string;
  value: Value;
  change(value: Value): void;
}

/** Choices that are shown as they are spelt. */
export const named = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);

export function selectField<Value>(
  { option, label, value, change }: Control<Value>,
  choices: readonly (readonly [Value, string])[],
): HTMLElement {
  const select = make("select", { id: option, onchange: () => change(choices[select.selectedIndex][0]) });
  for (const [each, text] of choices) select.add(make("option", { selected: each === value }, text));
  return field(option, make("label", { htmlFor: option }, ...caption(label, option)), select);
}

export function textField({ option, label, value, change }: Control<string>): HTMLElement {
  const box = make("input", { type: "text", id: option, value, onchange: () => change(box.value.trim()) });
  return field(option, make("label", { htmlFor: option }, ...caption(label, option)), box);
}

export function checkField({ option, label, value, change }: Control<boolean>): HTMLElement {
  const box = make("input", { type: "checkbox", id: option, checked: value, onchange: () => change(box.checked) });
  return field(option, make("label", { className: "check" }, box, ...caption(label, option)));
}

/** Beyond this many names, a list box is easier than a chip for each. */
const MAX_CHIPS = 30;

/** Any number of `names`. */
export function manyField(
  { option, label, value, change }: Control<readonly string[]>,
  names: readonly string[],
): HTMLElement {
  const chosen = new Set(value);
  if (names.length > MAX_CHIPS) {
    const onchange = (): void => change(Array.from(list.selectedOptions, ({ index }) => names[index]));
    const list = make("select", { id: option, multiple: true, size: 6, onchange });
    for (const name of names) list.append(make("option", { selected: chosen.has(name) }, name));
    return field(option, make("label", { htmlFor: option }, ...caption(label, option)), list);
  }
  const onchange = (): void => change(names.filter((_, k) => boxes[k].checked));
  const boxes = names.map((name, k) =>
    make("input", { type: "checkbox", id: `${option}-${k}`, checked: chosen.has(name), onchange }),
  );
  const chips = boxes.map((box, k) =>
    make("label", { className: "chip", title: names[k] }, box, make("span", {}, names[k])),
  );
  return field(
    option,
    make("fieldset", {}, make("legend", {}, ...caption(label, option)), make("div", { className: "chips" }, ...chips)),
  );
}

/** Radio buttons that look like tabs or cards. The arrow keys move among them. */
export function radios<Value>(
  name: string,
  choices: readonly (readonly [Value, ...(Node | string)[]])[],
  value: Value,
  change: (value: Value) => void,
): HTMLElement[] {
  return choices.map(([each, ...content], k) => {
    const input = make("input", {
      type: "radio",
      name,
      id: `${name}-${k}`,
      checked: each === value,
      onchange: () => change(each),
    });
    return make("label", {}, input, make("span", {}, ...content));
  });
}

export function clearErrors(): void {
  for (const place of document.querySelectorAll(".error")) place.textContent = "";
  for (const control of document.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
}

/** Shows `message` beside the first option that it names, or else in the field of `fallback`. */
export function showError(message: string, fallback: string): void {
  const fields = new Map(
    Array.from(document.querySelectorAll<HTMLElement>("[data-option]"), (each) => [each.dataset.option, each]),
  );
  // What is in quotes is the user's, and may be any word. An option is named at the start, or called one.
  const words = Array.from(
    message.replace(/".*?"|“.*?”/g, "").matchAll(/(?:option |[Gg]ive |\bof |\bin |\bwith |^)(\w+)/g),
    ([, word]) => word,
  );
  const cause = fields.get(words.find((word) => fields.has(word)) ?? fallback);
  cause?.closest("details")?.setAttribute("open", "");
  cause?.querySelector("input, select")?.setAttribute("aria-invalid", "true");
  cause?.querySelector(".error")?.append(message);
}
