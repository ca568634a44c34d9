import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const SITES = 28e6;

function genomeFiles(seed) {
  const folder = mkdtempSync(join(tmpdir(), "sparsefit-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  execFileSync(process.execPath, [fileURLToPath(new URL("../large-genome.js", import.meta.url)), folder, seed, SITES]);
  return folder;
}

/** The command itself, in this process so that its memory is counted. Its summary is kept from standard output. */
async function discoverRegions(folder) {
  const [sheet, table] = [join(folder, "samples.csv"), join(folder, "regions.bed")];
  const { write } = process.stdout;
  let summary = "";
  process.stdout.write = (text, written) => {
    summary += text;
    written?.();
  };
  process.argv.splice(2, Infinity, "jade", "discover", "--samples", sheet, "--table", table);
  await import("../../dist/cli.js");
  process.stdout.write = write;
  return { fits: [], summary, regions: readFileSync(table, "utf8").split("\n").length - 1 };
}

export const budgets = [
  {
    name: "scale-jade-genome",
    seconds: 1200,
    megabytes: 2000,
    input: genomeFiles,
    run: discoverRegions,
    note: ({ summary, regions }) => `${regions} regions among ${/Searched (\d+)/.exec(summary)[1]} sites`,
  },
];
