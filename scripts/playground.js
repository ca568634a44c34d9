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

async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [`src/playground/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    charset: "utf8",
    external: ["node:*"],
    plugins: [packedHdf5],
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
  const tables = readdirSync("examples").filter((name) => /\.[ct]sv$/.test(name));
  const hdf5 = gzipSync(readFileSync("node_modules/h5wasm/dist/iife/h5wasm.js")).toString("base64");
  const licences = ["LICENSE", "node_modules/h5wasm/LICENSE.txt", "examples/README.md"].map(read).join("\n\n");
  const scripts = [
    embed("worker", asJson(worker)),
    embed("examples", asJson(Object.fromEntries(tables.map((name) => [name, read(`examples/${name}`)])))),
    embed("hdf5", hdf5),
    embed("licences", licences.replaceAll("<", "&lt;")),
    `<script>${page}</script>`,
  ];
  const html = read("src/playground/page.html")
    .replace("<!-- style -->", () => `<style>${style}</style>`)
    .replace("<!-- scripts -->", () => scripts.join("\n"));
  writeFileSync("dist/playground.html", html);
}
