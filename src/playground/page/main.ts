// The page's entry point.
import { MODELS, type ModelName } from "../catalog.js";
import { byId, embedded, fill, make } from "./dom.js";
import { radios } from "./fields.js";
import { copyCode } from "./output.js";
import { Playground, plotWidth } from "./playground.js";
import { watchForFiles } from "./sources.js";

const names = Object.keys(MODELS) as ModelName[];
const linked = (): ModelName => names.find((name) => `#${name}` === location.hash) ?? names[0];
const cards = names.map((name) => [name, make("b", {}, name), make("small", {}, MODELS[name].caption)] as const);
fill(
  byId("models"),
  radios("model", cards, linked(), (name) => playground.chooseModel(name)),
);

const workerUrl = URL.createObjectURL(new Blob([JSON.parse(embedded("worker"))], { type: "text/javascript" }));
const playground = new Playground(workerUrl, linked());

addEventListener("hashchange", () => playground.chooseModel(linked()));
watchForFiles((files) => playground.chooseFiles(files));
byId("tune").onclick = () => playground.tune();
byId("cancel").onclick = () => playground.cancel();
byId("copy").onclick = copyCode;
for (const what of ["result", "table", "bed", "plot", "data"] as const)
  byId(`save-${what}`).onclick = () => playground.save(what);

let width = plotWidth();
new ResizeObserver(() => {
  if (plotWidth() === width) return;
  width = plotWidth();
  playground.update();
}).observe(byId("plot"));
