// sparsefit jade discover on coverage files, and sparsefit merge.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { jade, toRows } from "../../src/index.ts";
import { loadResult, readCoverage } from "../../src/io/index.ts";
import { root } from "../support/consumer.js";
import { bismarkLines, simulateGenome } from "../support/coverage.js";
import { describeIf } from "../support/optional.js";
import { commandIn, example } from "./command.js";

const folder = mkdtempSync(join(tmpdir(), "sparsefit-"));
afterAll(() => rmSync(folder, { recursive: true }));
symlinkSync(example(""), join(folder, "examples"), "junction");
const { output, refuses } = commandIn(folder);
const read = (name) => readFileSync(join(folder, name), "utf8");
const write = (name, content) => writeFileSync(join(folder, name), content);

const groups = ["normal", "tumour"].flatMap((group) => [group, group, group]);
const files = groups.map((group, k) => `examples/${group}${(k % 3) + 1}.cov.gz`);
const SHEET = "jade discover --samples examples/samples.csv";
const { sites } = readCoverage(files.map((file) => readFileSync(join(root, file))));
const expected = await jade.discover({ ...sites, groups });

beforeAll(() => output(`${SHEET} --table whole.bed --out whole.json`));

describe("one run", () => {
  test("gives the library's result, from a sheet or from files and groups", async () => {
    expect(loadResult(read("whole.json")).result).toEqual(expected);
    const summary = await output(`jade discover ${files.join(" ")} --groups ${groups} --table r.csv --plot r.svg`);
    expect(summary).toContain(`Found ${expected.findings.length} regions`);
    const [head, first] = read("r.csv").split(/\r?\n/);
    expect(head).toBe("chromosome,start,end,sites,mean normal,mean tumour,estimate,standardError,pValue,qValue");
    expect(first).toContain(`chr1,${expected.findings[0].start},${expected.findings[0].end},`);
    expect(read("r.svg")).toContain('class="finding"');
  });

  test("takes one table of all the samples too", async () => {
    const cells = [sites.counts, sites.reads].map(toRows);
    const rows = sites.chromosomes.map((name, i) => [name, sites.positions[i], ...cells[0][i], ...cells[1][i]]);
    write("table.csv", ["chr,pos,c1,c2,c3,c4,c5,c6,r1,r2,r3,r4,r5,r6", ...rows].join("\n"));
    const columns = "--chromosomes chr --positions pos --counts c1:c6 --reads r1:r6";
    await output(`jade discover table.csv ${columns} --groups ${groups} --table table.bed`);
    expect(read("table.bed")).toBe(read("whole.bed"));
  });

  describeIf(!spawnSync("bedtools", ["--version"]).error, "bedtools", "its BED", () => {
    test("is sorted, and holds exactly each region's sites", () => {
      write(
        "sites.bed",
        sites.chromosomes.map((name, i) => `${name}\t${sites.positions[i] - 1}\t${sites.positions[i]}\n`).join(""),
      );
      const bedtools = (line) => execFileSync("bedtools", line.split(" "), { cwd: folder, encoding: "utf8" });
      const rows = bedtools("intersect -sorted -c -a whole.bed -b sites.bed")
        .trim()
        .split("\n")
        .map((row) => row.split("\t"));
      expect(rows.map((row) => Number(row[6]))).toEqual(expected.findings.map((finding) => finding.sites));
      expect(rows.every(([, , , , score, strand]) => /^\d+$/.test(score) && score <= 1000 && strand === ".")).toBe(
        true,
      );
    });
  });
});

describe("bad input", () => {
  const packed = readFileSync(example("tumour1.cov.gz"));
  write("cut.cov.gz", packed.subarray(0, packed.length - 500));
  write("bare.cov", String(gunzipSync(packed)).replaceAll("chr", ""));
  write("columns.csv", "path,condition\na,b\n");
  const beside = (file) => `jade discover ${files[0]} ${file} --groups a,b`;

  test.each([
    [beside("bare.cov"), "no chromosome in common"],
    [beside("cut.cov.gz"), "cut.cov.gz: The gzip file is damaged or cut short"],
    [beside("absent.cov"), "absent.cov"],
    [beside("examples/wine.csv"), "not a coverage file"],
    [beside(files[0]), "given for two samples"],
    [`${beside(files[1])},c`, "--groups"],
    [`jade discover ${files[0]} ${files[1]}`, "Give --groups"],
    ["jade discover --samples columns.csv", "needs the columns file and group"],
    [`${SHEET} --shard 3/2`, "k from 1 to n"],
    [`${SHEET} --shard 1/2`, "A shard has no regions yet"],
    [`jade fit ${files[0]} --gamma 1`, "sparsefit jade discover"],
    ["jade tune bare.cov", "sparsefit jade discover"],
  ])("%s is refused, and nothing is written", async (line, words) => {
    await refuses(`${line} --table never.csv`, words);
    expect(existsSync(join(folder, "never.csv"))).toBe(false);
  });

  test("an output may not replace a file that the sheet names", async () => {
    write("own.csv", `file,group\nbare.cov,a\n${files[0]},b\n`);
    await refuses("jade discover --samples own.csv --out bare.cov", "bare.cov");
    expect(read("bare.cov")).toMatch(/^1\t/);
  });
});

describe("shards", () => {
  beforeAll(async () => {
    for (const k of [1, 2, 3, 4]) await output(`${SHEET} --shard ${k}/4 --out s${k}.json`);
  });

  test("merge into exactly the result of one run, though one has no chromosome", async () => {
    await output("merge s3.json s1.json s4.json s2.json --table merged.bed --out merged.json");
    expect([read("merged.json"), read("merged.bed")]).toEqual([read("whole.json"), read("whole.bed")]);
  });

  test("do so when the noise is learnt from part of the genome, and the first file lacks a chromosome", async () => {
    const { input } = simulateGenome(["1"], { islands: 70, differences: [0.3], sizes: [2, 2] }, 3);
    const names = Array.from({ length: 21 }, (_, k) => k + 1);
    for (const k of input.groups.keys()) {
      const text = bismarkLines(input, k).join("");
      const own = k === 0 ? names.slice(1) : names.toReversed();
      write(`long${k}.cov`, own.map((name) => text.replace(/^1\t/gm, `${name}\t`)).join(""));
    }
    const line = "jade discover long0.cov long1.cov long2.cov long3.cov --groups a,a,b,b";
    for (const k of [1, 2]) await output(`${line} --shard ${k}/2 --out long${k}.json`);
    const whole = await output(`${line} --json`);
    expect(loadResult(whole).result.sites).toBeGreaterThan(2 ** 17);
    expect(await output("merge long1.json long2.json --json")).toBe(whole);
  });

  test("that are missing, repeated or damaged are refused", async () => {
    write("cut.json", read("s4.json").slice(0, -100));
    write("edited.json", read("s4.json").replace('"sites":0', '"sites":1'));
    await refuses("merge s1.json s2.json s4.json", "Shard 3/4 is missing");
    await refuses("merge s1.json s2.json s3.json s4.json s2.json", "Shard 2/4 is repeated");
    for (const name of ["cut", "edited"]) await refuses(`merge s1.json s2.json s3.json ${name}.json`, "damaged");
    await refuses("merge whole.json", "not a shard");
  });

  test.each([
    [`${SHEET} --shard 4/5`, "4 shards and the other of 5"],
    [`${SHEET} --shard 4/4 --max-gap 500`, "--max-gap"],
    [`jade discover ${files.toReversed().join(" ")} --groups ${groups} --shard 4/4`, "their files differ"],
    [`jade discover ${files.join(" ")} --groups a,b,a,b,a,b --shard 4/4`, "their groups differ"],
  ])("of another run are refused: %s", async (line, words) => {
    await output(`${line} --out foreign.json`);
    await refuses("merge s1.json s2.json s3.json foreign.json", "not shards of the same run", words);
  });
});
