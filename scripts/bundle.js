// Bundles src/ into dist/, so that a consumer's bundler keeps only the models that it imports.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";
import { generate, MODELS, read } from "./files.js";

const COMMON = { bundle: true, target: "es2022", charset: "utf8", logLevel: "warning", write: false };

/**
 * A model embeds its worker's code, so that goes without what it never uses. A worker is sent the compiled
 * modules, starts no workers and suggests no names.
 */
const withoutEmbedded = {
  name: "without-embedded",
  setup(bundler) {
    const filter = /\/(release|generated\/workers)\/[\w-]+\.js$|^(fflate|fastest-levenshtein)$/;
    const contents = "export let binary, primer, workerSource, inflateSync, closest, distance;";
    bundler.onResolve({ filter }, () => ({ path: "stand-ins", namespace: "worker" }));
    bundler.onLoad({ filter: /./, namespace: "worker" }, () => ({ contents }));
  },
};

/** Writes a worker for each model to embed, and dist/worker.js, which serves them all. */
export async function buildWorkers(minify) {
  const bundle = async (input) =>
    (await build({ ...COMMON, ...input, minify, format: "iife", plugins: [withoutEmbedded] })).outputFiles[0].text;
  const sources = [];
  for (const model of MODELS) {
    const contents = `import { tasks } from "./models/${model}/tasks.js"; import { serve } from "./run/serve.js"; serve(tasks);`;
    const source = await bundle({ stdin: { contents, resolveDir: "src" } });
    sources.push(`export const ${model}: string = ${JSON.stringify(source)};\n`);
    generate(`workers/${model}.ts`, `export { ${model} as workerSource } from "./all.js";\n`);
  }
  // They have much in common, which gzip finds only if they lie side by side. A bundler drops those that are unused.
  generate("workers/all.ts", sources.join(""));
  writeFileSync("dist/worker.js", await bundle({ entryPoints: ["src/worker.ts"] }));
}

/** The root re-exports each model's file. Bundled into it, a namespace would be an object that nothing can drop. */
const modelsApart = {
  name: "models-apart",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/models\/\w+\/index\.js$/ }, ({ path, importer }) =>
      /src[/\\]index\.ts$/.test(importer) ? { path: path.replace("/index", ""), external: true } : undefined,
    );
  },
};

const ENTRY_POINTS = {
  index: "src/index.ts",
  io: "src/io/index.ts",
  h5ad: "src/h5ad/index.ts",
  plot: "src/plot/index.ts",
  cli: "src/cli/main.ts",
  ...Object.fromEntries(MODELS.map((model) => [`models/${model}`, `src/models/${model}/index.ts`])),
};

export async function buildEntryPoints(minify) {
  const { outputFiles } = await build({
    ...COMMON,
    minify,
    // A runtime prints the line that threw an uncaught error.
    lineLimit: 200,
    entryPoints: ENTRY_POINTS,
    external: ["node:*", ...Object.keys(JSON.parse(read("package.json")).dependencies)],
    format: "esm",
    splitting: true,
    outdir: "dist",
    chunkNames: "chunks/[hash]",
    plugins: [modelsApart],
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    // No chunk has a side effect, so one that is imported for nothing else need not be loaded.
    const code = text.replace(/import\s*"\.\.?\/(chunks\/)?[A-Z\d]{8}\.js";/g, "");
    writeFileSync(path, code, { mode: code.startsWith("#!") ? 0o755 : 0o644 });
  }
}
