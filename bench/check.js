// The time to all verdicts for every lesson at its default size, in the page's own worker.
import { readdirSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import { join } from "node:path";
import { dist, startSite } from "../tests/browser/site.js";

const ROUNDS = 3;

/** Runs in the page: notes when the worker is made, when it is asked, and when the verdicts are in the card. */
function watch() {
  const times = (window.times = {});
  window.Worker = class extends Worker {
    constructor(...rest) {
      times.made = performance.now();
      super(...rest);
    }
    postMessage(message) {
      times.asked ??= performance.now();
      super.postMessage(message);
    }
  };
  const look = () => document.querySelector("[data-phase=done]") && (times.shown ??= performance.now());
  new MutationObserver(look).observe(document, { subtree: true, attributeFilter: ["data-phase"] });
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const site = await startSite();
const page = await site.newPage();
await page.addInitScript(watch);
const rows = [];
for (const lesson of readdirSync(join(dist, "lessons")).map((file) => file.replace(/\.md$/, ""))) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    await page.goto("about:blank");
    await page.goto(`${site.url}#/lesson/${lesson}`);
    await page.waitForFunction(() => window.times.shown, null, { polling: 100, timeout: 90_000 });
    rounds.push(await page.evaluate(() => window.times));
  }
  const span = (from, to) => Math.round(median(rounds.map((times) => times[to] - times[from])));
  const states = await page.locator(".states").textContent();
  rows.push({ lesson, states, check: span("asked", "shown"), start: span("made", "asked") });
}
await site.stop();

rows.sort((a, b) => b.check - a.check);
console.table(rows);
const within = (limit) => `${rows.filter(({ check }) => check <= limit).length} of ${rows.length} within ${limit} ms`;
console.log(`Verdicts: median ${median(rows.map(({ check }) => check))} ms, ${within(100)}, ${within(1000)}.`);
console.log(`Starting the worker: median ${median(rows.map(({ start }) => start))} ms.`);
console.log(`${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`);
