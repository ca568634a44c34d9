// An HDF5 plugin that reads LZF. It is a module of its own, which h5wasm loads: see scripts/lzf.js.
// The one in h5wasm-plugins needs a chunk's size from the file, and h5py omits that for strings.
//
// LZF is a run of tokens. A first byte 000LLLLL is followed by L + 1 bytes to copy. Otherwise it is
// LLLDDDDD, then a byte to add to L if L is 7, then the low byte of D: repeat L + 2 bytes from D + 1 back.
import { free, malloc } from "./env";
import { lzfFilter as filterPointer } from "./GOT.func";

const LZF = 32000;
const FILTER_PLUGIN = 0;
const READING = 0x100;

/** Decodes [from, end) into `out`, or only measures it if `out` is 0. Returns the length, or 0 if it is malformed. */
function decode(out: usize, from: usize, end: usize): usize {
  let length: usize = 0;
  while (from < end) {
    const token = usize(load<u8>(from++));
    let count = token + 1;
    let source = from;
    if (token < 32) from += count;
    else {
      count = (token >> 5) + 2;
      if (count === 9) count += load<u8>(from++);
      const distance = ((token & 31) << 8) + load<u8>(from++) + 1;
      if (distance > length) return 0;
      source = out + length - distance;
    }
    if (from > end || length + count < length) return 0;
    // A repeat may overlap what it writes, so it goes byte by byte.
    if (out) for (let k: usize = 0; k < count; k++) store<u8>(out + length + k, load<u8>(source + k));
    length += count;
  }
  return length;
}

/** HDF5's H5Z_func_t. It replaces the buffer at `buffer` and its size at `capacity`, and returns 0 on failure. */
export function lzfFilter(flags: u32, _: usize, __: usize, bytes: usize, capacity: usize, buffer: usize): usize {
  const packed = load<usize>(buffer);
  const length = flags & READING ? decode(0, packed, packed + bytes) : 0;
  const out = length ? malloc(length) : 0;
  if (!out) return 0;
  decode(out, packed, packed + bytes);
  free(packed);
  store<usize>(buffer, out);
  store<usize>(capacity, length);
  return length;
}

export function H5PLget_plugin_type(): i32 {
  return FILTER_PLUGIN;
}

/** HDF5's H5Z_class2_t: version, id, can encode, can decode, name, two optional callbacks, and the filter. */
export function H5PLget_plugin_info(): usize {
  const info = malloc(32);
  memory.fill(info, 0, 32);
  store<i32>(info, 1);
  store<i32>(info, LZF, 4);
  store<i32>(info, 1, 12);
  store<usize>(info, filterPointer, 28);
  return info;
}
