// Makes dist/playground.html: the page, its worker, the examples and the HDF5 library, in one file.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { read } from "./files.js";

/** The worker unpacks h5wasm into a global before it is first imported. It has no files to load plugins from. */
const packedHdf5 = {
  name: "packed-hdf5",
  setup(bundler) {
    bundler.onResolve({ filter: /^h5wasm(-plugins)?$/ }, ({ path }) => ({ path, namespace: "global" }));
    bundler.onLoad({ filter: /./, namespace: "global" }, ({ path }) => ({
      contents: path === "h5wasm" ? "module.exports = globalThis.h5wasm;" : "module.exports = {};",
    }));
  },
};

/** The workbook library unzips a large sheet on a worker of its own, which the playground's may not be able to start. */
const unzipInPlace = {
  name: "unzip-in-place",
  setup(bundler) {
    const contents = `import { unzipSync } from "fflate";
      export * from "fflate";
      export const unzip = (archive, done) => done(null, unzipSync(archive));`;
    bundler.onResolve({ filter: /^fflate$/ }, ({ path, importer }) =>
      importer.includes("read-excel-file") ? { path, namespace: "in-place" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "in-place" }, () => ({ contents, resolveDir: "." }));
  },
};

async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [`src/playground/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    charset: "utf8",
    external: ["node:*"],
    plugins: [packedHdf5, unzipInPlace],
    logLevel: "warning",
  });
  return outputFiles[0].text;
}

/** Text for the page to read, which the browser neither parses nor runs. It must hold no "<". */
const embed = (id, text) => `<script type="text/plain" id="embedded-${id}">${text}</script>`;
const asJson = (value) => JSON.stringify(value).replaceAll("<", "\\u003c");

/** Writes dist/playground.html. */
export async function buildPlayground() {
  const [style, page, worker] = await Promise.all(["style/index.css", "page/main.ts", "worker/main.ts"].map(bundle));
  const examples = readdirSync("examples").filter((name) => /\.([ct]sv|gz)$|^screen\.h5ad$/.test(name));
  const hdf5 = gzipSync(readFileSync("node_modules/h5wasm/dist/iife/h5wasm.js")).toString("base64");
  const licences = [
    "LICENSE",
    "node_modules/h5wasm/LICENSE.txt",
    "node_modules/read-excel-file/LICENSE",
    "examples/README.md",
  ]
    .map(read)
    .join("\n\n");
  const scripts = [
    embed("worker", asJson(worker)),
    ...examples.map((name) => embed(name, readFileSync(`examples/${name}`, "base64"))),
    embed("hdf5", hdf5),
    embed("licences", licences.replaceAll("<", "&lt;")),
    `<script>${page}</script>`,
  ];
  const html = read("src/playground/page.html")
    .replace("<!-- style -->", () => `<style>${style}</style>`)
    .replace("<!-- scripts -->", () => scripts.join("\n"));
  writeFileSync("dist/playground.html", html);
}
