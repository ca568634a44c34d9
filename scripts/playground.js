/** Writes dist/playground.html. */
export async function buildPlayground() {}
