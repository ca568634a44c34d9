// Reads a plot as a person would: marks are turned back into values by the labels on the axes.

const decoded = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const toNumber = (text) => Number(text.replaceAll("−", "-").replaceAll(",", ""));

/** Each `tag` element's attributes, with its text and its tooltip. */
export function elements(svg, tag) {
  return Array.from(
    svg.matchAll(new RegExp(`<${tag}\\b([^>]*?)(?:/>|>([^<]*)(?:<title>(.*?)</title>)?)`, "g")),
    (match) => ({
      ...Object.fromEntries(
        Array.from(match[1].matchAll(/([\w-]+)="(.*?)"/g), ([, name, value]) => [name, decoded(value)]),
      ),
      text: decoded(match[2] ?? ""),
      tooltip: match[3] && decoded(match[3]),
    }),
  );
}

export const texts = (svg) => elements(svg, "text").map(({ text }) => text);
export const facts = (svg) => elements(svg, "desc")[0].text;

/** The points that a path's absolute commands visit. */
export const pointsOf = ({ d }) =>
  Array.from(d.matchAll(/(-?[\d.]+),(-?[\d.]+)/g), ([, x, y]) => [Number(x), Number(y)]);

function scaleOf(ticks, log) {
  const [forward, back] = log ? [Math.log, Math.exp] : [(v) => v, (v) => v];
  const usable = ticks.filter(({ value }) => !log || value > 0);
  const [a, b] = [usable[0], usable.at(-1)];
  return (pixel) =>
    back(forward(a.value) + ((pixel - a.pixel) / (b.pixel - a.pixel)) * (forward(b.value) - forward(a.value)));
}

/** The marks of a panel, with functions from pixels to values and to the nearest label. `log` lists the log axes. */
export function panelOf(svg, { log = "", index = 0 } = {}) {
  const [marks, axes] = svg.split('<g class="marks"')[index + 1].split('<g class="axes"');
  const ticks = { x: [], y: [] };
  const tick = /<line x1="([\d.]+)" y1="([\d.]+)" x2="([\d.]+)"[^>]*\/><text[^>]*>([^<]*)(?:<tspan[^>]*>([^<]*))?/g;
  for (const [, x1, y1, x2, text, power] of axes.matchAll(tick)) {
    const value = power ? toNumber(`${text.includes("×") ? text[0] : 1}e${power}`) : toNumber(text);
    ticks[x1 === x2 ? "x" : "y"].push({ pixel: Number(x1 === x2 ? x1 : y1), value, text: decoded(text) });
  }
  const nearest = (side) => (pixel) =>
    ticks[side].reduce((a, b) => (Math.abs(b.pixel - pixel) < Math.abs(a.pixel - pixel) ? b : a)).text;
  const [x, y] = ["x", "y"].map((side) => scaleOf(ticks[side], log.includes(side)));
  return {
    marks,
    x,
    y,
    values: (path) => pointsOf(path).map(([u, v]) => [x(u), y(v)]),
    column: nearest("x"),
    row: nearest("y"),
  };
}
