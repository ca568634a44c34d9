import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** Serves a folder on the loopback address until the test ends. */
export async function serve(folder, policy) {
  const server = createServer(async (request, response) => {
    const body = await readFile(join(folder, request.url)).catch(() => undefined);
    const type = request.url.endsWith(".html") ? "text/html" : "text/javascript";
    response
      .writeHead(body ? 200 : 404, { "content-type": type, ...(policy && { "content-security-policy": policy }) })
      .end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}
