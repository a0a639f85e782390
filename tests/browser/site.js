// Serves the built site and opens it in Chromium. Shared by the tests and the benchmark.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { FOLDER, STRICT, startServer } from "./server.js";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const dist = process.env.INTERLEAVE_DIST ?? join(root, "dist");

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

export async function startSite() {
  if (!existsSync(join(dist, "index.html"))) throw new Error(`There is no site in ${dist}. Run make dist.`);
  const server = await startServer({ folder: dist, headers: STRICT });
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  return {
    url: server.url,
    /** Unless `storesSite`, the page has no service worker, which would hide its requests from a test. */
    async newPage({ storesSite, ...options } = {}) {
      const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
      if (!storesSite) await context.addInitScript(() => delete Navigator.prototype.serviceWorker);
      const page = await context.newPage();
      page.on("close", () => context.close().catch(() => undefined));
      return page;
    },
    async stop() {
      await browser.close();
      server.stop();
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
