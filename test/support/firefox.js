// Firefox, through Puppeteer and WebDriver BiDi.
import puppeteer from "puppeteer-core";

/** A browser as browsers.js describes it. */
export async function launchFirefox({ program, proxy, home, patience }) {
  const [host, port] = proxy.split(":");
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: program,
    env: { ...process.env, HOME: home },
    timeout: patience,
    protocolTimeout: patience,
    defaultViewport: { width: 1280, height: 900 },
    extraPrefsFirefox: {
      "network.proxy.type": 1,
      "network.proxy.http": host,
      "network.proxy.http_port": Number(port),
      "network.proxy.ssl": host,
      "network.proxy.ssl_port": Number(port),
      "network.proxy.failover_direct": false,
      "network.proxy.allow_bypass": false,
      "network.dns.disabled": true,
      // In a driven Firefox, a worker that starts another hangs about once in fifty times. With one core none needs to.
      "dom.maxHardwareConcurrency": 1,
    },
  });
  const page = await browser.newPage();
  page.setDefaultTimeout(patience);
  return {
    goto: (url) => page.goto(url),
    evaluate: (work, ...values) => page.evaluate(`(${work})(...${JSON.stringify(values)})`),
    upload: async (selector, paths) => (await page.$(selector)).uploadFile(...paths),
    screenshot: () => page.screenshot(),
    close: () => browser.close(),
  };
}
