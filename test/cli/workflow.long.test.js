// The shipped Snakemake workflow, on a real Slurm.
import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { root } from "../support/consumer.js";
import { describeIf } from "../support/optional.js";
import { isInstalled, startSlurm } from "../support/slurm.js";
import { commandIn, example } from "./command.js";

const folder = mkdtempSync(join(tmpdir(), "sparsefit-"));
afterAll(() => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, "my data"));
for (const name of readdirSync(example("")).filter((each) => /\.cov\.gz$|^samples\.csv$/.test(each))) {
  copyFileSync(example(name), join(folder, "my data", name));
}

const read = (name) => readFileSync(join(folder, name), "utf8");
const CONFIG = ["--config", "samples=my data/samples.csv", "shards=3", "fdr=0.1"];
const SBATCH = "sbatch --mem={resources.mem_mb} --time={resources.runtime}";
const snakemake = (words, env = process.env) =>
  promisify(execFile)("snakemake", ["--snakefile", join(root, "workflow/Snakefile"), ...words], {
    cwd: folder,
    env: { ...env, XDG_CACHE_HOME: join(folder, "cache") },
    timeout: 200_000,
  });

const present = ["snakemake", "slurmctld", "slurmd", "sbatch"].every(isInstalled);

describeIf(present, "Snakemake or Slurm", "the workflow", () => {
  test("gives exactly the result of one run, and searches again when a file changes", {
    timeout: 300_000,
  }, async () => {
    const slurm = await startSlurm(join(folder, "slurm"));
    onTestFinished(slurm.stop);
    expect(slurm.listeners()).toEqual(["0100007F", "0100007F"]);
    await snakemake(["--jobs", "3", "--cluster", SBATCH, ...CONFIG], slurm.env);
    await expect.poll(slurm.states, { timeout: 20_000 }).toEqual(new Array(4).fill("COMPLETED"));

    const { output } = commandIn(folder);
    const whole = (flags) => output(`jade discover --fdr 0.1 ${flags} --samples`, "my data/samples.csv");
    const summary = await whole("--table regions.bed --plot regions.svg --out regions.json");
    await whole("--table regions.csv");
    expect(read("regions.bed")).toMatch(/^chr1\t.*^chr2\t.*^chr3\t/ms);
    for (const type of ["bed", "csv", "svg", "json"])
      expect(read(`results/regions.${type}`)).toBe(read(`regions.${type}`));
    expect(read("results/summary.txt")).toBe(summary);

    writeFileSync(join(folder, "my data/tumour2.cov.gz"), readFileSync(example("tumour3.cov.gz")));
    expect((await snakemake(["--dry-run", ...CONFIG])).stdout).toContain("Updated input files: my data/tumour2.cov.gz");
  });

  test("refuses a setting that it does not have", async () => {
    const { stdout, stderr } = await snakemake(["--dry-run", ...CONFIG, "shard=2"]).catch((error) => error);
    expect(stdout + stderr).toContain("There is no setting shard.");
  });
});
