// `sparsefit/io`: tables and saved results. It touches no file system, so it works in a browser too.
export { type Coverage, readCoverage } from "./coverage/read.js";
export { loadResult, saveResult } from "./save.js";
export type { Saved } from "./saved.js";
export type { ReadOptions } from "./table/options.js";
export { readTable, readWorkbook, type Table } from "./table/read.js";
export { type ResultTable, type WriteOptions, writeTable } from "./table/write.js";
export { resultTable } from "./tabulate.js";
