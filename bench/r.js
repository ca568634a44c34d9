// Runs R on one thread, with the best BLAS kernels that the processor has.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** OpenBLAS falls back to its slowest kernels on a processor that it does not recognise. */
function coreType() {
  const flags = existsSync("/proc/cpuinfo") ? readFileSync("/proc/cpuinfo", "utf8") : "";
  if (flags.includes("avx512f")) return { OPENBLAS_CORETYPE: "SkylakeX" };
  return flags.includes("avx2") ? { OPENBLAS_CORETYPE: "Haswell" } : {};
}

/** Gives `request` to peers/run.R. Returns its answer, or undefined if R or its jsonlite is absent. */
export function askR(request) {
  const folder = mkdtempSync(join(tmpdir(), "sparsefit-"));
  const [input, output] = [join(folder, "in.json"), join(folder, "out.json")];
  try {
    writeFileSync(input, JSON.stringify(request));
    spawnSync("Rscript", [fileURLToPath(new URL("peers/run.R", import.meta.url)), input, output], {
      env: { ...process.env, ...coreType(), OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" },
      stdio: ["ignore", "ignore", "inherit"],
    });
    return existsSync(output) ? JSON.parse(readFileSync(output, "utf8")) : undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
