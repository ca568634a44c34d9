/** Bad input. The message names the option, what was found and what is needed. */
export class InputError extends Error {
  override readonly name = "InputError";
}
