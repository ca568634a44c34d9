// Tails and q-values, which every `discover` shares.
export * from "../infer/index";
export * from "../memory/index";
