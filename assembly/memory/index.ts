// What src/wasm/arena.ts calls.
export { mark, release, releaseAll } from "./arena";
export { newMatrix } from "./matrix";
export { newIndices, newVector } from "./vector";
