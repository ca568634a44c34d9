// What src/wasm/moments.ts calls to centre and scale data.
export { centerColumns, columnMeans, columnScales, divideColumns, removeMeans } from "../linalg/moments";
