// Chromium, through Playwright: the one that CHROMIUM names, or one on the PATH.
import { chromium } from "playwright-core";
import { describeIf } from "./optional.js";
import { findProgram } from "./programs.js";

const executablePath = process.env.CHROMIUM ?? findProgram("chromium", "chromium-browser");

/** No name or address resolves but this machine's. */
const OFF_THE_NETWORK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost";

export const hasChromium = executablePath !== undefined;

/** `describe`, skipped aloud where there is no Chromium. */
export const describeInChromium = (name, body) => describeIf(hasChromium, "Chromium", name, body);

export const launchChromium = () =>
  chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", OFF_THE_NETWORK] });

/** A browser as browsers.js describes it, with Playwright's own `page` beside. `screen` is options of that page. */
export async function driveChromium({ patience, ...screen }) {
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...screen });
  page.setDefaultTimeout(patience);
  return {
    page,
    goto: (url) => page.goto(url),
    evaluate: (work, ...values) => page.evaluate(`(${work})(...${JSON.stringify(values)})`),
    upload: (selector, paths) => page.setInputFiles(selector, paths),
    screenshot: () => page.screenshot(),
    close: () => browser.close(),
  };
}
