// A stack allocator over `memory.grow`. Arrays and class instances share it (asconfig.json routes
// `new` to `newObject`), so `release(mark)` frees whatever came after `mark`.
//
// The checked build follows each block with a guard, [GUARD: u64, previous guard: usize], which
// `release` inspects, and fills scratch space with NaN.
import { outOfMemory } from "./host";

export const CHECKED = !ASC_NO_ASSERT;
const ALIGNMENT: u64 = 16;
const PAGE: u64 = 65536;
const MAX_PAGES: u64 = 65535;
const GUARD: u64 = 0x7ff8badbadbadbad;

const base: usize = (__heap_base + 15) & ~15;
let top = base;
let capacity: u64 = 0;
/** Memory from here up has never been handed out, so it is zero and not yet resident. */
let untouched = base;
let lastGuard: usize = 0;

function grow(end: u64): void {
  const pages = u64(memory.size());
  const needed = (end + PAGE - 1) / PAGE;
  if (needed > MAX_PAGES) outOfMemory(f64(end));
  if (needed > pages) {
    const generous = min(needed + needed / 2, MAX_PAGES);
    if (memory.grow(i32(generous - pages)) < 0 && memory.grow(i32(needed - pages)) < 0) outOfMemory(f64(end));
  }
  capacity = u64(memory.size()) * PAGE;
}

/** Reserves `bytes` of unspecified content, aligned for SIMD. */
export function reserve(bytes: u64): usize {
  const start = top;
  const end = u64(start) + ((bytes + (CHECKED ? 16 : 0) + ALIGNMENT - 1) & ~(ALIGNMENT - 1));
  if (end > capacity) grow(end);
  top = usize(end);
  untouched = max(untouched, top);
  if (CHECKED) {
    memory.fill(start, 0xff, usize(bytes));
    store<usize>(start + usize(bytes), lastGuard, 8);
    lastGuard = start + usize(bytes);
    store<u64>(lastGuard, GUARD);
  }
  return start;
}

/** Reserves `bytes` of zeros. */
export function allocate(bytes: u64): usize {
  const used = usize(CHECKED ? bytes : min(bytes, u64(untouched - top)));
  const start = reserve(bytes);
  memory.fill(start, 0, used);
  return start;
}

export function mark(): usize {
  return top;
}

/** Frees everything allocated since `mark()` returned `position`. */
export function release(position: usize): void {
  for (; CHECKED && lastGuard >= position; lastGuard = load<usize>(lastGuard, 8)) {
    assert(load<u64>(lastGuard) === GUARD, "a write ran past the end of its array");
  }
  top = position;
}

export function releaseAll(): void {
  release(base);
}

/** The compiler's `__new`. Virtual calls read the class id 8 bytes before the instance. */
export function newObject(size: usize, id: u32): usize {
  const header = allocate(u64(size) + 16);
  store<u32>(header, id, 8);
  store<u32>(header, u32(size), 12);
  return header + 16;
}
