// dist/playground.html, opened from disk in any browser of browsers.js, and used as a person would.
import { fileURLToPath } from "node:url";

const PAGE = new URL("../../dist/playground.html", import.meta.url);
export const EXAMPLES = fileURLToPath(new URL("../../examples", import.meta.url));

/** Runs in the page. It notes every fault, and keeps what would be downloaded. */
function watch() {
  window.faults = [];
  addEventListener("error", ({ message }) => faults.push(message));
  addEventListener("unhandledrejection", ({ reason }) => faults.push(String(reason)));
  addEventListener("securitypolicyviolation", ({ blockedURI }) => faults.push(`blocked ${blockedURI}`));
}

/** Runs in the page. */
function whenSettled() {
  const result = document.getElementById("result");
  return new Promise((resolve) => {
    const check = () => result.getAttribute("aria-busy") === "false" && resolve(true);
    new MutationObserver(check).observe(result, { attributes: true });
    check();
  });
}

/** Runs in the page. A list is given the option with this text. */
function setValue(selector, value) {
  const control = document.querySelector(selector);
  if (control.options) {
    control.selectedIndex = [...control.options].findIndex(({ text }) => text === value);
    if (control.selectedIndex < 0) throw new Error(`${selector} does not offer ${value}.`);
  } else control.value = value;
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
}

/** Runs in the page. Presses the control in `place` whose text starts with `label`, which must be on show. */
function pressLabelled(place, label) {
  const controls = [...document.querySelectorAll(`${place} :is(label, button)`)];
  const control = controls.find((each) => each.offsetParent && each.textContent.trim().startsWith(label));
  if (!control) throw new Error(`${place} does not offer ${label}.`);
  control.click();
}

/** Runs in the page. The file that a button offers, which is kept from the browser's own dialog. */
async function intercept(id) {
  const { createObjectURL } = URL;
  const file = await new Promise((resolve) => {
    URL.createObjectURL = (blob) => {
      resolve(blob);
      return "";
    };
    HTMLAnchorElement.prototype.click = () => {};
    document.getElementById(id).click();
  });
  URL.createObjectURL = createObjectURL;
  delete HTMLAnchorElement.prototype.click;
  return file.text();
}

/** Opens the page anew. Each action returns once its result is shown. */
export async function openPlayground(browser, model = "") {
  const settled = () => browser.evaluate(whenSettled);
  const acting =
    (action) =>
    async (...values) => {
      await action(...values);
      await settled();
    };
  const texts = (selector) =>
    browser.evaluate((query) => Array.from(document.querySelectorAll(query), (each) => each.textContent), selector);
  await browser.goto("about:blank");
  await browser.goto(`${PAGE}#${model}`);
  await browser.evaluate(watch);
  await settled();
  return {
    settled,
    texts,
    text: async (selector) => (await texts(selector)).join(""),
    value: (selector) => browser.evaluate((query) => document.querySelector(query).value, selector),
    shows: (selector) => browser.evaluate((query) => Boolean(document.querySelector(query)?.offsetParent), selector),
    press: acting((place, label) => browser.evaluate(pressLabelled, place, label)),
    set: acting((selector, value) => browser.evaluate(setValue, selector, value)),
    async choose(...paths) {
      // A driver may return before the page has heard of the files.
      await browser.evaluate(() => {
        window.chosen = new Promise((resolve) => addEventListener("change", () => resolve(true), { once: true }));
      });
      await browser.upload("#file-input", paths);
      await browser.evaluate(() => window.chosen);
      await settled();
    },
    downloaded: (what) => browser.evaluate(intercept, `save-${what}`),
    faults: () => browser.evaluate(() => window.faults),
  };
}
