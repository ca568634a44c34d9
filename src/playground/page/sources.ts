// Where data comes from: the examples in the page, and files that are chosen or dropped.
import { strToU8, zipSync } from "fflate";
import { requireSize } from "../../io/bytes.js";
import type { Example } from "../model.js";
import type { Contents, Loaded } from "../protocol.js";
import { byId, embedded } from "./dom.js";

/** A larger h5ad file is not copied to the worker, which reads it from disk a block at a time. */
const MAX_H5AD_COPY = 2 ** 28;

export interface Source {
  /** Different for every choice of files, even of the same ones. */
  id: number;
  kind: Contents["kind"];
  label: string;
  files: readonly File[];
  /** Present if the files are an example's. */
  example?: Example;
}

let opened = 0;

/** Several files are samples. They are put in the order of their names, since browsers list them in any. */
export function sourceOf(chosen: readonly File[]): Source {
  const files = chosen.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  const [{ name }] = files;
  if (files.length > 1) return { id: opened++, kind: "coverage", label: `Your ${files.length} files`, files };
  return { id: opened++, kind: /\.(h5ad|h5)$/i.test(name) ? "h5ad" : "table", label: name, files };
}

export function exampleSource(example: Example): Source {
  const files = example.files.map((name) => new File([strToU8(atob(embedded(name)), true).slice()], name));
  return { ...sourceOf(files), label: example.label, example };
}

async function load(file: File): Promise<Loaded> {
  requireSize(file.size);
  try {
    return { name: file.name, bytes: await file.arrayBuffer() };
  } catch {
    throw new Error(`${file.name} cannot be read. If it has changed or moved, choose it again.`);
  }
}

/** What the worker is sent, and the buffers in it, which the page has no more use for. */
export async function contentsOf({ kind, files }: Source): Promise<[Contents, ArrayBuffer[]]> {
  const [first] = files;
  if (kind === "h5ad" && first.size > MAX_H5AD_COPY) return [{ kind, file: first, hdf5: embedded("hdf5") }, []];
  const loaded = await Promise.all(files.map(load));
  const buffers = loaded.map(({ bytes }) => bytes);
  if (kind === "coverage") return [{ kind, files: loaded }, buffers];
  return [kind === "h5ad" ? { kind, file: loaded[0], hdf5: embedded("hdf5") } : { kind, file: loaded[0] }, buffers];
}

/** The files as one, because a browser asks before it saves several. */
export async function bundled({ files }: Source): Promise<File> {
  if (files.length === 1) return files[0];
  const loaded = await Promise.all(files.map(load));
  const archive = zipSync(Object.fromEntries(loaded.map(({ name, bytes }) => [name, new Uint8Array(bytes)])));
  return new File([archive.slice()], "example.zip");
}

/** Calls `take` with the files that are chosen, or dropped anywhere on the page. */
export function watchForFiles(take: (files: File[]) => void): void {
  const input = byId<HTMLInputElement>("file-input");
  input.onchange = () => {
    if (input.files?.length) take([...input.files]);
    // The same file may be chosen again, once it has been corrected.
    input.value = "";
  };
  const hover = (event: DragEvent, over: boolean): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", over);
  };
  addEventListener("dragover", (event) => hover(event, true));
  addEventListener("dragleave", (event) => hover(event, event.relatedTarget !== null));
  addEventListener("drop", (event) => {
    hover(event, false);
    if (event.dataTransfer?.files.length) take([...event.dataTransfer.files]);
  });
}
