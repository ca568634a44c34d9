// Every model, run as its help says.
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { command } from "../../src/generated/catalog/command.ts";
import { help } from "../../src/generated/help.ts";
import * as sparsefit from "../../src/index.ts";
import { loadResult, readTable, resultTable, writeTable } from "../../src/io/index.ts";
import { root, temporaryFolder } from "../support/consumer.js";
import { commandIn, example } from "./command.js";

const models = Object.values(command);
const textOf = (name) => readFileSync(example(name), "utf8");
const tableOf = (name, options) => readTable(textOf(name), options);

const cells = tableOf("knockdowns.csv", { text: ["gene"] });
const targets = cells.text.gene;
const named = targets.map((target, i) => `cell${i},${target},7`);
const folder = temporaryFolder({
  // As R's write.table saves a matrix and a vector.
  "cells.txt": writeTable(cells).replaceAll(",", " ").replace(/G\d/g, '"$&"'),
  "targets.txt": targets.map((target) => `"${target}"\n`).join(""),
  "headed.txt": `target\n${targets.join("\n")}\n`,
  "annotations.csv": `,gene,batch\n${named.join("\n")}\n`,
  "chr1.tsv": textOf("sites.tsv").replace(/^\d/gm, "chr1\t$&").replace("pos", "chrom\tpos"),
  "two.tsv": "chrom\ta\tb\nchr1\t1\t2\nchr1\t2\t1\nchr2\t3\t4\n",
  "tree.json": '[{ "responses": ["drugA", "drugB"], "weight": 0.5 }]',
});
symlinkSync(join(root, "examples"), join(folder, "examples"), "junction");
const { output, refuses } = commandIn(folder);
const read = (name) => readFileSync(join(folder, name), "utf8");
const resultOf = async (line) => loadResult(await output(`${line} --json`)).result;

test("every namespace has a command, and every option has help", () => {
  const namespaces = Object.keys(sparsefit).filter((name) => sparsefit[name].tune);
  expect(models.map(({ name }) => name).sort()).toEqual(namespaces.sort());
  const entries = Object.entries(help).flatMap(([source, texts]) =>
    Object.entries(texts).map((each) => [source, ...each]),
  );
  expect(
    entries.filter(
      ([source, , text]) => text === "" && /(fit|path|tune|discover|predict|extra)Options|^(cli|table)\./.test(source),
    ),
  ).toEqual([]);
  expect(help["precision.fitOptions"]["admm.rho"]).toContain("step size");
});

describe.concurrent.each(models.map(({ name }) => name))("%s", (model) => {
  const examples = commandIn(root).output(`${model} --help`);
  const verbs = ["fit", "path", "tune", ...(sparsefit[model].discover ? ["discover"] : [])];

  test.each(verbs)("its example of %s runs, and writes every output", async (verb) => {
    const [line] = (await examples).match(new RegExp(`(?<=^  sparsefit )${model} ${verb} .*`, "m"));
    const stem = `${model}-${verb}`;
    const summary = await output(`${line} --out ${stem}.json --table ${stem}.csv --plot ${stem}.svg`);
    expect(summary).toMatch(verb === "discover" ? /Found \d/ : /converged/i);
    expect(summary).not.toMatch(/undefined|NaN|object\b/);
    const saved = loadResult(read(`${stem}.json`));
    expect(saved).toMatchObject({ model, verb });
    expect(resultTable(saved).rows.length).toBeGreaterThan(0);
    expect(read(`${stem}.csv`)).toBe(writeTable(resultTable(saved)));
    expect(read(`${stem}.svg`)).toContain("</svg>");
  });
});

describe.concurrent("predict gives what the library does", () => {
  const diabetes = { x: tableOf("diabetes.csv", { exclude: ["progression"] }) };
  const drugs = {
    x: tableOf("drugs.csv", { columns: ["gene1:gene12"] }),
    z: tableOf("drugs.csv", { columns: ["age", "mutant"] }),
  };

  test.each([
    ["shrink", "fit examples/diabetes.csv --y progression --lambda 0.1", "examples/diabetes.csv", diabetes],
    [
      "pie",
      "tune examples/diabetes.csv --y progression --count 5",
      "examples/diabetes.csv --no-refit",
      { ...diabetes, refit: false },
    ],
    ["pie", "discover examples/diabetes.csv --y progression", "examples/diabetes.csv", diabetes],
    ["pliable", "discover examples/drugs.csv --y drugA:drugD --z age,mutant", "examples/drugs.csv", drugs],
    [
      "pliable",
      "fit examples/drugs.csv --y drugA:drugD --z age,mutant --lambda 0.3 --tree tree.json",
      "examples/drugs.csv",
      drugs,
    ],
    [
      "cluster",
      "fit examples/states.csv --standardize --gamma1 1",
      "examples/states.csv",
      { x: tableOf("states.csv") },
    ],
    [
      "trend",
      "fit examples/nile.csv --positions year --lambda 1e4",
      "--positions 1900.5,1975",
      { positions: [1900.5, 1975] },
    ],
  ])("%s", async (model, fitting, predicting, input) => {
    const saved = `predicting-${model}-${fitting.split(" ")[0]}.json`;
    await output(`${model} ${fitting} --out ${saved}`);
    const { result } = loadResult(read(saved));
    const expected = sparsefit[model].predict(result.fit ?? result, input);
    const found = readTable(await output(`predict ${saved} ${predicting}`), {
      exclude: input.positions && ["position"],
    });
    expect([...found.data]).toEqual([...(expected.data ?? expected)]);
    expect(found.rowNames).toEqual(input.x?.rowNames);
  });

  test("with no header, in the order of the fit's columns", async () => {
    writeFileSync(join(folder, "bare.csv"), textOf("diabetes.csv").replace(/.*\n/, ""));
    await output("shrink fit bare.csv --columns V4,V3 --y V11 --lambda 0.1 --out bare.json");
    await output("predict bare.json bare.csv --table bare-predictions.csv");
    const x = sparsefit.toRows(tableOf("diabetes.csv", { columns: ["bp", "bmi"] }));
    const expected = sparsefit.shrink.predict(loadResult(read("bare.json")).result, { x });
    expect(readTable(read("bare-predictions.csv")).data).toEqual(expected.data);
  });

  test("and refuses a fit that cannot predict", () =>
    refuses(`predict ${join(root, "test/io/version-1/precision.json")} examples/wine.csv`, "makes no predictions"));
});

describe.concurrent("jade", () => {
  test("writes regions as BED, counting from 0", async () => {
    const fit = await resultOf(
      "jade fit chr1.tsv --positions pos --chromosome chrom --gamma 0.03 --min-sites 5 --table r.bed",
    );
    const { merged } = sparsefit.jade.regions(fit, { minSites: 5 });
    expect(merged).toHaveLength(1);
    expect(read("r.bed")).toBe(`chr1\t${merged[0].start - 1}\t${merged[0].end}\tregion1\n`);
  });

  test("refuses BED without a chromosome, and sites on two", async () => {
    await refuses("jade fit examples/sites.tsv --positions pos --gamma 1 --table none.bed", "--chromosome");
    await refuses("jade fit two.tsv --chromosome chrom --gamma 1", "chr1, chr2");
    expect(existsSync(join(folder, "none.bed"))).toBe(false);
  });
});

describe.concurrent("inspre", () => {
  test.each([
    "examples/knockdowns.csv --target-column gene",
    "cells.txt --targets targets.txt",
    "cells.txt --targets headed.txt",
    "cells.txt --targets annotations.csv --target-column gene",
  ])("fits the cells of %s", async (data) => {
    const effects = await sparsefit.inspre.effects({ x: cells, targets, control: "non-targeting" });
    expect(await resultOf(`inspre fit ${data} --control non-targeting --lambda 0.1`)).toEqual(
      sparsefit.inspre.fit({ ...effects, lambda: 0.1 }),
    );
  });

  test("lists an h5ad file's columns", () => refuses("inspre tune examples/perturb-seq.h5ad", "gene, guide"));
});

describe.concurrent("a slip in naming columns", () => {
  test.each([
    ["trend tune examples/nile.csv", "--y needs one column, but has year, flow"],
    ["pie tune examples/diabetes.csv --y progresion", 'Did you mean "progression"?'],
    ["inspre tune examples/knockdowns.csv", "If the table holds cells"],
    ["inspre tune cells.txt", "If the table holds cells"],
    ["pliable tune examples/drugs.csv --y drugA", "--z is required"],
    ["inspre tune examples/knockdowns.csv --target-column genes", 'Did you mean "gene"?'],
    [
      `shrink fit examples/wine.csv --lambda 1 --start ${join(root, "test/io/version-1/precision.json")}`,
      "fit of shrink",
    ],
  ])("%s", (line, message) => refuses(line, message));
});

test("the commands in the manual run", async () => {
  const blocks = [...readFileSync(join(root, "docs/cli.md"), "utf8").matchAll(/^```sh\n(.*?)^```$/gms)];
  const lines = blocks.flatMap(([, block]) => block.trim().split("\n"));
  expect(lines.length).toBeGreaterThan(0);
  for (const line of lines) await output(line.replace(/^sparsefit /, ""));
  expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
});
