// Compiles AssemblyScript on a thread for each core, and only where a source has changed.
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { posix } from "node:path";
import { Worker } from "node:worker_threads";
import { cached, read } from "../files.js";

const TOOLS = ["asconfig.json", "scripts/wasm/compiler.js", "node_modules/assemblyscript/package.json"];
/** A compiler takes a second to load, and half a gigabyte. */
const MAX_THREADS = 4;

/** A file and all that it imports. */
function closureOf(path, found = new Set()) {
  if (found.has(path)) return found;
  found.add(path);
  for (const [, name] of read(path).matchAll(/ from "(\.[^"]+)"/g)) {
    closureOf(posix.join(posix.dirname(path), `${name}.ts`), found);
  }
  return found;
}

const waiting = [];
let threads = 0;

async function drain() {
  threads++;
  const thread = new Worker(new URL("compiler.js", import.meta.url));
  for (let job = waiting.shift(); job; job = waiting.shift()) {
    thread.postMessage(job.words);
    const [{ answer, error, messages }] = await once(thread, "message");
    process.stderr.write(messages);
    if (error) job.reject(new Error(`${job.words.join(" ")}: ${error}`));
    else job.resolve(answer);
  }
  threads--;
  await thread.terminate();
}

/** `{ bytes, exports }` for the file `entry`, whose path is from `folder`. The bytes are in base 64. */
export function compile(entry, flags, folder = ".") {
  const words = [entry, ...flags, "--baseDir", folder];
  const enqueue = (resolve, reject) => {
    waiting.push({ words, resolve, reject });
    if (threads < Math.min(availableParallelism(), MAX_THREADS)) drain();
  };
  return cached(words, [...TOOLS, ...closureOf(posix.join(folder, entry))], () => new Promise(enqueue));
}
