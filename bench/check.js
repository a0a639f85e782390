// The time to all verdicts for every lesson at its default size, in the page's own worker.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { dist } from "../tests/browser/site.js";
import { ROUNDS, against, printMachine, startBrowser, table } from "./support.js";

/** Runs in the page: the milliseconds from asking the worker to having the verdicts in the card. */
function timeCheck(lesson) {
  const { postMessage } = Worker.prototype;
  let asked;
  Worker.prototype.postMessage = function (message) {
    if (typeof message === "string" && JSON.parse(message).kind === "check") asked = performance.now();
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

const { page, stop } = await startBrowser();
const lessons = readdirSync(join(dist, "lessons")).map((file) => file.replace(/\.md$/, ""));
const rows = lessons.map((lesson) => ({ lesson, times: [] }));
for (let round = 0; round < ROUNDS; round++) {
  for (const row of rows) {
    const { time, states } = await page.evaluate(timeCheck, row.lesson);
    row.times.push(time);
    Object.assign(row, { states, check: Math.round(median(row.times)) });
  }
}
await stop();

rows.sort((a, b) => b.check - a.check);
const row = (name, { lesson, states, check }, most) => [name, `\`${lesson}\``, states, against(check, most, `${check} ms`), `${most} ms`];
table(
  `All verdicts of each of the ${rows.length} lessons, in the browser`,
  ["", "Lesson", "States", "Time", "Target"],
  [row("The median", rows[rows.length >> 1], 100), row("The slowest", rows[0], 1000), row("The next", rows[1], 1000)],
);
printMachine();
