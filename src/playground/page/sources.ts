// Where data comes from: the examples in the page, and files that are chosen or dropped.
import type { Example } from "../model.js";
import type { Source } from "../protocol.js";
import { byId, embedded } from "./dom.js";

let opened = 0;

export function sourceOf(file: File): Source {
  return { id: opened++, file, hdf5: /\.(h5ad|h5)$/i.test(file.name) ? embedded("hdf5") : undefined };
}

export function exampleSource({ file }: Example): Source {
  const texts: Record<string, string> = JSON.parse(embedded("examples"));
  return sourceOf(new File([texts[file]], file));
}

/** Calls `take` with each file that is chosen, or dropped anywhere on the page. */
export function watchForFiles(take: (file: File) => void): void {
  const input = byId<HTMLInputElement>("file-input");
  input.onchange = () => {
    if (input.files?.length) take(input.files[0]);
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
    if (event.dataTransfer?.files.length) take(event.dataTransfer.files[0]);
  });
}
