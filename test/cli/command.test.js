// What all models share, tried on `precision`.
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { drawBar } from "../../src/cli/progress.ts";
import { precision } from "../../src/index.ts";
import { loadResult, readTable, writeTable } from "../../src/io/index.ts";
import { manifest, root, temporaryFolder } from "../support/consumer.js";
import { sampler } from "../support/samples.js";
import { commandIn, example, start } from "./command.js";

const wine = readFileSync(example("wine.csv"), "utf8");
const x = readTable(wine);
const small = "a,b,c\n1,2,4\n2,1,3\n4,5,1\n3,3,3\n";
const folder = temporaryFolder({
  "wine.csv": wine,
  "small.csv": small,
  "bare.csv": small.slice(6),
  "hole.csv": `# note\n${small.replace("5", "")}`,
  "typo.csv": small.replace("5", "S"),
  "thousands.csv": "a;b\n1,234;5\n2,345;7\n3,111;6\n",
  "covariance.txt": '"a" "b"\n"a" 2 1\n"b" 1 2\n',
  "weights.txt": '"b" "a"\n"b" 0 1\n"a" 1 0\n',
  "formula.csv": small.replace("a,", "=1+1,"),
  "kept.json": "mine",
  "private.json": "old",
});
const { run, output, refuses } = commandIn(folder);
const read = (name) => readFileSync(join(folder, name), "utf8");
const resultOf = async (line) => loadResult(await output(`${line} --json`)).result;

describe.concurrent("a run", () => {
  test("npm start names the strongest edges, the error rate and the gap, with no progress in a pipe", async () => {
    const { code, stdout, stderr } = await commandIn(root).run(manifest.scripts.start.replace("node dist/cli.js", ""));
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/false discovery rate of 0\.05.*total_phenols +flavanoids.*Converged.*gap \d/s);
  });

  test("flags of every form reach the library", async () => {
    const flags = "--standardize --lambdas 0.3,0.1 --alpha .5 --no-warm-start --admm-rho 2 --criterion bic --workers 1";
    const options = { standardize: true, lambdas: [0.3, 0.1], alpha: 0.5, warmStart: false, admm: { rho: 2 } };
    expect(await resultOf(`precision tune wine.csv ${flags}`)).toEqual(
      await precision.tune({ x, ...options, criterion: "bic" }),
    );
  });

  test("--out, --table and --plot, then --start", async () => {
    await output("precision tune wine.csv --standardize --alphas 0.5,1 --plot cv.svg --out fit.json --table edges.tsv");
    const { fit } = loadResult(read("fit.json")).result;
    const [{ from, to, partialCorrelation, value }, ...rest] = precision.edges(fit);
    const lines = read("edges.tsv").trim().split("\n");
    expect([lines[1], lines.length]).toEqual([[from, to, partialCorrelation, value].join("\t"), rest.length + 2]);
    expect(read("cv.svg")).toMatch(/<svg.*<\/svg>/s);
    expect(await resultOf("precision fit wine.csv --standardize --lambda 0.05 --start fit.json")).toEqual(
      precision.fit({ x, standardize: true, lambda: 0.05, start: fit }),
    );
  });

  test("data comes from standard input, chosen columns or a file of its own", async () => {
    const { child, ended } = start(folder, "precision fit - --lambda 0.1 --exclude a --json");
    child.stdin.end(gzipSync(small));
    expect(loadResult((await ended).stdout).result.precision.colNames).toEqual(["b", "c"]);
    expect((await resultOf("precision fit bare.csv --lambda 1 --columns V3,V1")).precision.colNames).toEqual([
      "V3",
      "V1",
    ]);
    const { covariance } = await resultOf("precision fit --covariance covariance.txt --lambda 0.25");
    expect(covariance.data[1]).toBeCloseTo(0.75, 4);
    expect((await resultOf("precision fit covariance.txt --covariance a:b --lambda 0.25")).covariance).toEqual(
      covariance,
    );
  });

  test("a column can give the folds", async () => {
    const { grid } = await resultOf("precision tune wine.csv --columns ash,hue --lambda 0.1 --alpha 1 --folds 3");
    expect(grid[0].foldScores).toHaveLength(3);
    const { child, ended } = start(folder, "precision tune - --lambda 1 --alpha 1 --folds f --json");
    child.stdin.end("a,f,b\n1,0,2\n2,0,5\n4,1,1\n7,1,3\n");
    const { result } = loadResult((await ended).stdout);
    expect([result.fit.precision.colNames, result.grid[0].foldScores.length]).toEqual([["a", "b"], 2]);
  });

  test("a name stays text in a spreadsheet", async () => {
    await output("precision fit formula.csv --lambda 0.01 --table formula-edges.csv");
    expect(read("formula-edges.csv")).toMatch(/^"'=1\+1",/m);
  });

  test("a fit that does not converge is still saved, with exit code 3", async () => {
    const { code, stdout, stderr } = await run(
      "precision fit wine.csv --standardize --lambda 0.01 --max-iterations 1 --out early.json",
    );
    expect([code, loadResult(read("early.json")).result.status]).toEqual([3, "iteration-limit"]);
    expect(stdout).toContain("NOT CONVERGED");
    expect(stderr).toContain("warning");
  });

  test.skipIf(process.platform === "win32")("a replaced file keeps its link and its permissions", async () => {
    chmodSync(join(folder, "private.json"), 0o600);
    symlinkSync("private.json", join(folder, "link.json"));
    await output("precision fit small.csv --lambda 1 --out link.json");
    expect(loadResult(read("private.json")).verb).toBe("fit");
    expect(lstatSync(join(folder, "link.json")).isSymbolicLink()).toBe(true);
    expect(statSync(join(folder, "private.json")).mode & 0o777).toBe(0o600);
  });
});

describe.concurrent("bad input ends with one line", () => {
  test.each([
    ["precison fit", "Did you mean precision?"],
    ["precision small.csv", "fit, path or tune"],
    ["precision fit small.csv --lamda 1", "Did you mean --lambda?"],
    ["precision fit small.csv", "--lambda is required"],
    ["precision fit --lambda 1", "Name a file"],
    ["precision fit absent.csv --lambda 1", "absent.csv: no such file"],
    ["precision fit absent.csv --lambda=", "--lambda must be"],
    ["precision path small.csv --lambdas 1,x", "--lambdas must be numbers"],
    ["precision path small.csv --lambdas 1 --min-ratio 0.1", "Give --lambdas or --min-ratio"],
    ["precision fit typo.csv --lambda 1", 'typo.csv: Line 4, column "b": "S"'],
    ["precision fit hole.csv --lambda 1", 'at line 5, column "b"'],
    ["precision fit thousands.csv --lambda 1", "Set --decimal."],
    ["precision fit wine.csv --lambda 1 --exclude prolin", 'Did you mean "proline"?'],
    ["precision fit small.csv --lambda 1 --start small.csv", "not a saved result"],
    ["precision fit --covariance covariance.txt --penalty-weights weights.txt --lambda 1", "another order"],
    ["precision fit small.csv --lambda 1 --table ./small.csv", "It is an input"],
    ["precision fit small.csv --lambda 1 --out same --table same", "two outputs"],
  ])("%s", (line, message) => refuses(line, message));

  test("and nothing is written", async () => {
    await refuses("precision fit small.csv --lambda 1 --out kept.json --plot nowhere/a.svg", "nowhere/a.svg");
    expect(read("kept.json")).toBe("mine");
  });
});

const empty = temporaryFolder();

test("Ctrl-C ends a synchronous fit, and leaves no file", async () => {
  const { child, ended } = start(
    empty,
    "precision fit - --lambda 0.001 --tolerance 0 --admm-rho 1e6 --admm-adapt-until 0 --out fit.json",
  );
  // The table is larger than a pipe, so the command is running once it is taken. Left alone, the fit would take an hour.
  await new Promise((resolve) => child.stdin.end(writeTable(sampler(1).banded(50, 400)), resolve));
  await new Promise((resolve) => setTimeout(resolve, 1000));
  child.kill("SIGINT");
  expect((await ended).signal).toBe("SIGINT");
  expect(readdirSync(empty)).toEqual([]);
});

test("the bar shows the share done and the time left", () => {
  expect(drawBar({ done: 1, total: 4 }, 10_000)).toBe(`${"█".repeat(6)}${"░".repeat(18)} 25%, about 30 s left`);
  expect(drawBar({ done: 0, total: 0 }, 10_000)).toBe(`${"░".repeat(24)} 0%`);
});
