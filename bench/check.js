// The time to all verdicts for every lesson at its default size, in the page's own worker.
import { readdirSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import { join } from "node:path";
import { dist, startSite } from "../tests/browser/site.js";

const ROUNDS = Number(process.argv[2] ?? 3);

/** Runs in the page: the milliseconds from asking the worker to having the verdicts in the card. */
function timeCheck(lesson) {
  const { postMessage } = Worker.prototype;
  let asked;
  Worker.prototype.postMessage = function (message) {
    if (JSON.parse(message).kind === "check") asked = performance.now();
    postMessage.call(this, message);
  };
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!asked || !document.querySelector("[data-phase=done]")) return;
      observer.disconnect();
      Worker.prototype.postMessage = postMessage;
      resolve({ time: performance.now() - asked, states: document.querySelector(".states").textContent });
    });
    observer.observe(document, { subtree: true, attributeFilter: ["data-phase"] });
    location.hash = `#/lesson/${lesson}`;
  });
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const site = await startSite();
const page = await site.newPage();
await page.goto(`${site.url}#/lessons`);
await page.getByRole("main").waitFor();
const lessons = readdirSync(join(dist, "lessons")).map((file) => file.replace(/\.md$/, ""));
const rows = lessons.map((lesson) => ({ lesson, times: [] }));
for (let round = 0; round < ROUNDS; round++) {
  for (const row of rows) {
    const { time, states } = await page.evaluate(timeCheck, row.lesson);
    row.times.push(time);
    Object.assign(row, { states, check: Math.round(median(row.times)) });
  }
}
await site.stop();

rows.sort((a, b) => b.check - a.check);
console.table(rows, ["lesson", "states", "check"]);
const within = (limit) => `${rows.filter(({ check }) => check <= limit).length} of ${rows.length} within ${limit} ms`;
console.log(`Verdicts: median ${median(rows.map(({ check }) => check))} ms, ${within(100)}, ${within(1000)}.`);
console.log(`${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`);
