# Writes the h5ad files of this folder, and cells.json with what they hold. It needs anndata and h5py.
import json
import os
import shutil
from contextlib import contextmanager

import anndata
import h5py
import numpy as np
import pandas as pd
from scipy import sparse

os.chdir(os.path.dirname(os.path.abspath(__file__)))
random = np.random.default_rng(7)
TEXT = h5py.string_dtype()

# Counts of six genes, four of them targeted. Some cells have no label, and one has no counts.
genes = ["A", "bystander", "B", "C", "other", "Δ"]
labels = [["control", "A", "B", "control", "C", "Δ", None][k % 7] for k in range(70)]
x = random.poisson(4, (70, 6)) * (random.random((70, 6)) < 0.8) * ~np.equal.outer(np.array(labels), np.array(genes, object))
x[3] = 0
with open("cells.json", "w") as file:
    json.dump({"genes": genes, "labels": labels, "x": x.tolist()}, file)


def write(name, matrix, compression=None):
    obs = pd.DataFrame({"gene": pd.Categorical(labels)}, index=[f"c{k}" for k in range(len(x))])
    data = anndata.AnnData(matrix, obs, pd.DataFrame(index=genes), dtype=matrix.dtype)
    data.write_h5ad(f"{name}.h5ad", compression=compression)


@contextmanager
def edited(name, source):
    shutil.copy(f"{source}.h5ad", f"{name}.h5ad")
    with h5py.File(f"{name}.h5ad", "r+") as file:
        yield file


def encode(element, kind, version="0.1.0"):
    element.attrs.update({"encoding-type": kind, "encoding-version": version})
    return element


def compressed(parent, key, matrix, index="i4", value="f4"):
    group = encode(parent.create_group(key), f"{matrix.format}_matrix")
    group.attrs["shape"] = matrix.shape
    group["data"], group["indices"] = matrix.data.astype(value), matrix.indices.astype(index)
    group["indptr"] = matrix.indptr.astype("i8" if index[-1] == "8" else "i4")
    return group


def scrambled(matrix):
    """Each entry split in two, and each line in random order."""
    data, indices = np.stack([matrix.data - 1, np.ones(matrix.nnz)], 1).ravel(), matrix.indices.repeat(2)
    order = np.concatenate([2 * a + random.permutation(2 * (b - a)) for a, b in zip(matrix.indptr, matrix.indptr[1:])])
    return type(matrix)((data[order], indices[order], 2 * matrix.indptr), matrix.shape)


def nullable(parent, key, values):
    group = encode(parent.create_group(key), "nullable-string-array")
    group.create_dataset("values", data=[value or "control" for value in values], dtype=TEXT)
    group["mask"] = np.array([value is None for value in values])


csr, csc = sparse.csr_matrix(x), sparse.csc_matrix(x)
write("dense", x.astype("f4"))
write("csr-gzip", csr.astype("f8"), "gzip")
write("csc-lzf", csc.astype("i4"), "lzf")

with edited("layers", "dense") as file:
    del file["X"]
    layers = file["layers"]
    layers.create_dataset("dense-chunked", data=x.astype("i8"), chunks=(16, 4), compression="lzf", shuffle=True)
    layers["dense-big-endian"] = x.astype(">f8")
    layers["dense-bytes"] = x.astype("u1")
    for index in ["i1", "u2", "i8", "u8"]:
        compressed(layers, f"csr-{index}", csr, index, "u2")
    compressed(layers, "csc-i8", csc, "i8", "i8")
    compressed(layers, "csr-scrambled", scrambled(csr))
    compressed(layers, "csc-scrambled", scrambled(csc))

# The untargeted column 1 claims 2^32 more entries, in chunks that were never written and take no room.
with edited("far-offsets", "dense") as file:
    del file["X"]
    group, cut, gap = compressed(file, "X", csc, "i8"), csc.indptr[2], 2**32
    group["indptr"][2:] += gap
    for key in ["data", "indices"]:
        values = group.pop(key)[:]
        array = group.create_dataset(key, (len(values) + gap,), values.dtype, chunks=(64,))
        array[:cut], array[cut + gap :] = values[:cut], values[cut:]

# As anndata 0.7 wrote categories, with an index that has a name.
with edited("legacy", "dense") as file:
    obs, var = file["obs"], file["var"]
    obs.create_group("__categories")
    obs.move("gene/categories", "__categories/gene")
    obs["gene"] = obs.pop("gene")["codes"][:]
    obs["gene"].attrs["categories"] = obs["__categories/gene"].ref
    var.move("_index", "symbol")
    var.attrs["_index"] = "symbol"
    encode(obs, "dataframe"), encode(var, "dataframe")

# Nullable strings throughout. The index holds identifiers, and the names are in a column.
with edited("nullable", "dense") as file:
    obs, var = file["obs"], file["var"]
    del obs["gene"], var["_index"]
    nullable(obs, "gene", labels)
    nullable(var, "_index", [f"ID{k}" for k in range(6)])
    symbol = encode(var.create_group("symbol"), "categorical", "0.2.0")
    symbol["codes"] = np.arange(6, dtype="i1")[::-1]
    nullable(symbol, "categories", genes[::-1])
    var.attrs["column-order"] = ["symbol"]

# Data frames and mappings whose members are named by position.
with edited("positional", "dense") as file:
    for axis, names in {"obs": ["", "gene"], "var": [""]}.items():
        frame = encode(file[axis], "dataframe", "0.3.0")
        for k, name in enumerate(names):
            frame.move(name or "_index", f"column_{k}")
        frame.create_dataset("columns", data=names, dtype=TEXT)
        del frame.attrs["_index"], frame.attrs["column-order"]
        frame.attrs.update({"df:index": 0, "df:shape": [len(frame["column_0"]), len(names)]})
    encode(file["layers"], "dict", "0.2.0").create_dataset("keys", data=["raw/counts"], dtype=TEXT)
    file.move("X", "layers/item_0")

# Names with a slash, which HDF5 takes for paths.
obs = pd.DataFrame({"gene": pd.Categorical(labels), "CD4/CD8": x[:, 0]}, index=[f"c{k}" for k in range(len(x))])
anndata.AnnData(x.astype("f4"), obs, pd.DataFrame(index=genes), layers={"raw/counts": csr}).write_h5ad("slash.h5ad")

# One fault in each layer and in each further column.
with edited("faults", "dense") as file:
    layers, obs = file["layers"], file["obs"]
    compressed(layers, "decreasing", csr)["indptr"][5] = 1
    compressed(layers, "overrun", csr)["indptr"][-1] += 1
    compressed(layers, "stray-index", csr)["indices"][9] = 6
    compressed(layers, "negative-index", csc)["indices"][9] = -1
    compressed(layers, "coo", csr).attrs["encoding-type"] = "coo_matrix"
    del compressed(layers, "no-data", csr)["data"]
    layers["flat"] = x.ravel().astype("u1")
    layers["text"] = x.astype("S2")
    layers["short"] = x[:-1].astype("u1")
    layers["infinite"] = x.astype("f4")
    layers["infinite"][0, 2], layers["infinite"][1, 5], layers["infinite"][2, 1] = np.inf, np.nan, np.nan
    for key, compression in {"unknown-filter": 305, "damaged": "gzip"}.items():
        array = layers.create_dataset(key, x.shape, "f4", chunks=x.shape, compression=compression, allow_unknown_filter=True)
        array.id.write_direct_chunk((0, 0), b"not what the filter wrote")
    obs.create_dataset("damaged", (len(x),), TEXT, compression="lzf").id.write_direct_chunk((0,), b"\xff" * 9)
    obs.copy("gene", "stray-code")
    obs["stray-code/codes"][4] = 9
