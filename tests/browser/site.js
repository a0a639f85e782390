// Serves the built site and opens it in Chromium. Shared by the tests and the benchmark.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const dist = process.env.INTERLEAVE_DIST ?? join(root, "dist");

// Not at the server's root, so that an absolute address in the page would fail.
const FOLDER = "/courses/os/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const candidates = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!found) throw new Error("Chromium is not on PATH. Run scripts/setup.sh test, or set CHROMIUM.");
  return found;
}

async function serve(request, response) {
  const path = new URL(request.url, "http://127.0.0.1").pathname;
  const file = join(dist, path.slice(FOLDER.length) || "index.html");
  const body = path.startsWith(FOLDER) && (await readFile(file).catch(() => null));
  response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(file)] ?? "text/plain" });
  response.end(body || "not found");
}

export async function startSite() {
  if (!existsSync(join(dist, "index.html"))) throw new Error(`There is no site in ${dist}. Run make dist.`);
  const server = createServer(serve);
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  return {
    url: `http://127.0.0.1:${server.address().port}${FOLDER}`,
    newPage: (options) => browser.newPage({ viewport: { width: 1280, height: 720 }, ...options }),
    async stop() {
      await browser.close();
      server.close();
    },
  };
}

/** The gzipped size of each file that the page asks for before it draws its first Step button. */
export async function firstDownload(page, open) {
  await open();
  await page.getByRole("button", { name: /^Step / }).first().waitFor();
  const addresses = await page.evaluate(() => {
    const files = performance.getEntriesByType("resource");
    // The lesson is the last thing that the page waits for. What it asks for later, it can do without.
    const drawn = files.find(({ name }) => name.endsWith(".md")).responseEnd;
    return files.filter(({ startTime }) => startTime < drawn).map(({ name }) => name);
  });
  const names = new Set(["index.html", ...addresses.map((address) => new URL(address).pathname.slice(FOLDER.length))]);
  const size = async (name) => ({ name, bytes: gzipSync(await readFile(join(dist, name)), { level: 9 }).length });
  return Promise.all([...names].map(size));
}
