// Holds what the playground shows against its own copied code, and against the command.
import { execFile } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import { loadResult } from "../../dist/io.js";
import { consumerProject } from "../support/consumer.js";
import { expectSame } from "../support/expect-same.js";
import { EXAMPLES } from "../support/playground.js";

/** A project with the package and the examples, in which the copied code runs. */
export const project = consumerProject({});
for (const name of readdirSync(EXAMPLES)) copyFileSync(join(EXAMPLES, name), join(project, name));

const node = (...words) => promisify(execFile)(process.execPath, words, { cwd: project, maxBuffer: 2 ** 26 });
const read = (name) => readFileSync(join(project, name), "utf8");

export const csv = (names, rows) => [names, ...rows].map((row) => row.join()).join("\n");

/** Writes a file in the project, and returns its path. */
export function written(name, contents) {
  writeFileSync(join(project, name), contents);
  return join(project, name);
}

async function savedBy(page) {
  expect(await page.text(".error")).toBe("");
  return page.downloaded("result");
}

/** Runs the page's code in Node, and holds its result and its plot against the page's. Returns the saved result. */
export async function expectReproduced(page) {
  const json = await savedBy(page);
  const saved = loadResult(json);
  const [code, svg] = [await page.text("#code"), await page.downloaded("plot")];
  // Node also draws the page's own result, at the page's width. A trace is not part of a result.
  const [, call] = /^const svg = (.*)\);$/m.exec(code);
  const ending = `import { loadResult, saveResult } from "sparsefit/io";
    writeFileSync("again.json", saveResult({ model: "${saved.model}", verb: "${saved.verb}", result }));
    {
      const { result } = loadResult(${JSON.stringify(json)});
      writeFileSync("again.svg", ${call}, { width: ${/width="(\d+)"/.exec(svg)[1]} }));
    }`;
  await node(written("copied.js", code + ending));
  const heading = (text) => /<title>.*?<desc>[^;<]*/.exec(text)[0];
  expectSame(loadResult(read("again.json")), saved);
  expect(heading(read(`${saved.model}.svg`))).toBe(heading(svg));
  if (!call.startsWith("plotTrace")) expect(read("again.svg")).toBe(svg);
  return saved;
}

/** Runs `sparsefit MODEL discover WORDS`. The page must have its findings, and say only what it says. */
export async function expectAsCommand(page, words) {
  const { model, result } = loadResult(await savedBy(page));
  const command = ["node_modules/sparsefit/dist/cli.js", model, "discover", ...words.split(" ")];
  const { stdout } = await node(...command, "--out", "command.json");
  const expected = loadResult(read("command.json")).result;
  expect(expected.findings.length).toBeGreaterThan(0);
  expectSame(result.findings, expected.findings);
  const sentences = await page.texts("#answer p");
  expect(sentences.join()).toMatch(/Found \d+ \w+ at a false discovery rate/);
  for (const sentence of sentences) expect(stdout).toContain(sentence);
  expect(await page.texts("#warnings li")).toEqual(expect.arrayContaining(result.warnings));
  return result;
}
