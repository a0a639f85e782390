// A plain static server on loopback.
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";

// Not at the server's root, so that an absolute address in the page would fail.
export const FOLDER = "/courses/os/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** The policy that the manual gives. */
const [, policy] = readFileSync(new URL("../../docs/hosting.md", import.meta.url), "utf8").match(/^Content-Security-Policy: (.*)/m);
export const STRICT = { "content-security-policy": policy };

/** Serves `files` by name, and else what is in `folder`. A test may change `content` while it is being served. */
export async function startServer(content) {
  const packed = {};
  const server = createServer(async (request, response) => {
    const { folder, files = {}, headers, types = TYPES, compresses } = content;
    const path = new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    const name = path.slice(FOLDER.length);
    const body = path.startsWith(FOLDER) && (name in files ? files[name] : folder && (await readFile(join(folder, name)).catch(() => null)));
    if (body && compresses) response.setHeader("content-encoding", "gzip");
    response.writeHead(body ? 200 : 404, { "content-type": types[extname(name)] ?? "text/plain", ...headers });
    response.end(body && compresses ? (packed[name] ??= gzipSync(body)) : body || "not found");
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return {
    url: `http://127.0.0.1:${server.address().port}${FOLDER}`,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
