// Starts as a worker should, then dies on its first task.
const { parentPort } = require("node:worker_threads");

parentPort.on("message", ({ kind }) => (kind === "start" ? parentPort.postMessage({ kind: "done" }) : process.exit(9)));
