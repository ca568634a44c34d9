// Writes h5ad files that are too large to commit. Tests and the benchmark share it.
import h5wasm from "h5wasm/node";
import { install_local_plugins } from "h5wasm-plugins";

/**
 * `layout` is "csr", "csc" or "dense". `pieces` yields `{ data, indices }` in storage order; a dense
 * piece is whole rows. Each cell's label goes in the column "gene".
 */
export async function writeH5ad(path, { genes, labels, layout, offsets, pieces, chunks = [2 ** 16], filter = {} }) {
  install_local_plugins(await h5wasm.ready);
  const file = new h5wasm.File(path, "w");
  const categories = [...new Set(labels)];
  const codes = new Map(categories.map((label, code) => [label, code]));
  const column = file.create_group("obs").create_group("gene");
  column.create_dataset({ name: "categories", data: categories });
  column.create_dataset({ name: "codes", data: Int32Array.from(labels, (label) => codes.get(label)) });
  file.create_group("var").create_dataset({ name: "_index", data: genes });

  const width = layout === "dense" ? [genes.length] : [];
  const growing = (group, name, data) =>
    group.create_dataset({ name, data, shape: [0, ...width], maxshape: [null, ...width], chunks, ...filter }).path;
  const paths = {};
  if (layout === "dense") paths.data = growing(file, "X", new Float32Array());
  else {
    const x = file.create_group("X");
    x.create_attribute("encoding-type", `${layout}_matrix`);
    x.create_attribute("shape", [labels.length, genes.length]);
    x.create_dataset({ name: "indptr", data: BigInt64Array.from(offsets, BigInt) });
    paths.data = growing(x, "data", new Float32Array());
    paths.indices = growing(x, "indices", new Int32Array());
  }
  let end = 0;
  for (const piece of pieces) {
    const start = end;
    end += piece.data.length / (width[0] ?? 1);
    for (const [key, at] of Object.entries(paths)) {
      file.get(at).resize([end, ...width]);
      file.get(at).write_slice([[start, end]], piece[key]);
    }
  }
  file.close();
}
