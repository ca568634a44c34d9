import { expect, test } from "vitest";
import { lzf } from "../../src/generated/lzf.ts";

/** Runs the filter as HDF5 would. Returns undefined if it fails. */
function decode(bytes) {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const imports = {
    env: { memory, malloc: () => 1024, free() {} },
    "GOT.func": { lzfFilter: new WebAssembly.Global({ value: "i32", mutable: true }) },
  };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(lzf, "base64")), imports);
  const [heap, words] = [new Uint8Array(memory.buffer), new Uint32Array(memory.buffer)];
  heap.set(bytes, 64);
  words[1] = 64;
  const length = exports.lzfFilter(0x100, 0, 0, bytes.length, 0, 4);
  return length === 0 ? undefined : [...heap.subarray(words[1], words[1] + length)];
}

test("literals, and short, long, overlapping and distant repeats are decoded", () => {
  expect(decode([2, 7, 8, 9, 0x20, 2])).toEqual([7, 8, 9, 7, 8, 9]);
  expect(decode([1, 4, 5, 0xe0, 255, 0, 0x21, 9])).toEqual([4, ...Array(265).fill(5), 4, 5, 5]);
});

test.each([[[]], [[3, 1, 2]], [[0, 1, 0x20]], [[0, 1, 0xe0, 4]], [[0, 1, 0x20, 1]]])("%j is refused", (bytes) =>
  expect(decode(bytes)).toBeUndefined(),
);
