// Runs the manual's JavaScript samples and answered commands against the built package, and follows every link.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { commandIn } from "../cli/command.js";
import { consumerProject, root } from "../support/consumer.js";

const pages = [
  "README.md",
  "examples/README.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
const read = (page) => readFileSync(join(root, page), "utf8");

// Samples read examples/ and may write files, so they run in a project of their own.
const app = consumerProject({});
symlinkSync(join(root, "examples"), join(app, "examples"), "junction");

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

describe.each(pages)("%s", (page) => {
  const samples = [...read(page).matchAll(/^```js\n(.*?)^```$/gms)].map(([, code], k) => [k + 1, code]);

  test.each(samples)("sample %i runs", async (_, code) => {
    writeFileSync(join(app, "sample.js"), code);
    const { stdout, stderr } = await promisify(execFile)(process.execPath, ["sample.js"], { cwd: app });
    expect(stderr).toBe("");
    expect(stdout).not.toMatch(/undefined|iteration-limit|stalled/);
  });

  // A command that is followed by its answer. A line that the answer abridges ends in "…".
  const shown = [...read(page).matchAll(/^```sh\nsparsefit ((?:.*\\\n)*.*)\n(?:[^`]*)```\n\n```\n([^`]*)```$/gm)];

  test.each(shown.map(([, command, answer]) => [command.replace(/\\\n\s*/g, ""), answer]))(
    "sparsefit %s answers as shown",
    async (command, answer) => {
      const linesOf = (text) => text.split("\n").map((line) => line.trim().replace(/\s+/g, " "));
      const printed = linesOf((await commandIn(app).run(command)).stdout);
      expect(linesOf(answer).filter((line) => !line.endsWith("…") && !printed.includes(line))).toEqual([]);
    },
  );

  test("its links lead somewhere", () => {
    const links = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
