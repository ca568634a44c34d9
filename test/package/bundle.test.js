// What an app pays for what it imports, through a bundler.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { consumerProject, root } from "../support/consumer.js";
import { smallProblems } from "../support/small-problems.js";

const app = consumerProject({});

function bundle(contents) {
  const options = { bundle: true, minify: true, format: "esm", write: false, metafile: true, charset: "utf8" };
  const { outputFiles, metafile } = buildSync({
    ...options,
    stdin: { contents, resolveDir: app },
    external: ["h5wasm*"],
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports.map(({ path }) => path));
  return { kilobytes: gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000, imports };
}

test.each([...smallProblems.map(({ model }) => [`{ ${model} }`, 80]), ["*", 320], ["{ toMatrix }", 5]])(
  "importing %s costs at most %i kB gzipped, and loads nothing else",
  (names, budget) => {
    const { kilobytes, imports } = bundle(`export ${names} from "sparsefit";`);
    expect(kilobytes).toBeLessThanOrEqual(budget);
    expect(imports).toEqual([]);
  },
);

test.each(["io", "h5ad", "plot"])("sparsefit/%s bundles for a browser", (name) => {
  expect(bundle(`export * from "sparsefit/${name}";`).imports.filter((path) => !path.startsWith("h5wasm"))).toEqual([]);
});

test("every entry point throws the one InputError", async () => {
  const [{ InputError }, io, plot, h5ad] = await Promise.all(
    ["index", "io", "plot", "h5ad"].map((name) => import(join(root, `dist/${name}.js`))),
  );
  expect(() => io.loadResult("")).toThrow(InputError);
  expect(() => plot.plot({})).toThrow(InputError);
  await expect(h5ad.openH5ad(new Uint8Array(), { layer: 1 })).rejects.toThrow(InputError);
});

test("no files of the command line import each other in a circle", () => {
  const importsOf = (path) =>
    Array.from(readFileSync(join(root, path), "utf8").matchAll(/from "(\.\/[\w/-]+)\.js"/g), ([, name]) =>
      posix.join(posix.dirname(path), `${name}.ts`),
    );
  const visit = (path, trail) => {
    expect(trail).not.toContain(path);
    for (const next of importsOf(path)) visit(next, [...trail, path]);
  };
  for (const name of readdirSync(join(root, "src/cli"))) if (name.endsWith(".ts")) visit(`src/cli/${name}`, []);
});
