// What src/wasm/moments.ts calls to centre and scale data.
export { centerColumns, columnMeans, columnScales, divideColumns } from "../linalg/moments";
