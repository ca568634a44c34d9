// h5wasm-plugins ships no types.
declare module "h5wasm-plugins" {
  /** The URL of the package's folder. */
  export const base_url: string;
}
