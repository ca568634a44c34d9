// The dense kernels, called directly.
import { build } from "esbuild";
import { sampler } from "../test/support/samples.js";
import { medianSeconds } from "./timing.js";

/** The arena is not public, so it is bundled from the source. */
async function loadArena() {
  const { outputFiles } = await build({
    stdin: {
      contents: 'export * from "./wasm/arena.js"; export * from "./generated/modules/kernels.js";',
      resolveDir: "src",
    },
    bundle: true,
    format: "esm",
    write: false,
  });
  const { Arena, kernelsWasm } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  return new Arena(kernelsWasm.instantiate());
}

const [TRANSPOSE_A, UPPER] = [1, 4];

export async function benchKernels() {
  const arena = await loadArena();
  const { wasm } = arena;
  const table = {};
  for (const n of [100, 500, 1000]) {
    const x = arena.matrix({ rows: n, cols: n, data: sampler(n).vector(n * n) });
    const [work, values] = [wasm.newMatrix(n, n), wasm.newVector(n)];
    wasm.crossMoments(work, x, x);
    const definite = arena.readMatrix(work).data.map((value, k) => value + Number(k % (n + 1) === 0));
    const reset = () => arena.viewMatrix(work).data.set(definite);
    const time = async (kernel) => {
      const repeats = Math.ceil(3e7 / n ** 3);
      const batch = () => {
        for (let k = 0; k < repeats; k++) kernel(reset());
      };
      batch();
      return (await medianSeconds(batch, 1)) / repeats;
    };
    const gflops = async (share, kernel) => Number(((share * n ** 3) / 1e9 / (await time(kernel))).toPrecision(3));
    table[`order ${n}`] = {
      product: await gflops(2, () => wasm.multiply(work, x, x, 0)),
      "symmetric product": await gflops(1, () => wasm.multiply(work, x, x, TRANSPOSE_A | UPPER)),
      Cholesky: await gflops(1 / 3, () => wasm.cholesky(work)),
      "Cholesky and inverse": await gflops(1, () => wasm.cholesky(work) && wasm.choleskyInvert(work)),
      "eigen, ms": Number((1000 * (await time(() => wasm.symmetricEigen(work, values)))).toPrecision(3)),
    };
  }
  console.log("  in GFLOPS, but for the eigendecomposition");
  console.table(table);
}
