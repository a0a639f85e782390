// The most processes for which the page's worker settles each family of programs in ten seconds.
import { duration, edited, printMachine, source, startBrowser, table } from "./support.js";

const SECONDS = 10;

function resized(name, processes) {
  const text = edited(source(name), /N = \d+/, `N = ${processes}`);
  return name === "philosophers"
    ? edited(text, /\{1(, 1)*\}/, `{${Array(processes).fill(1)}}`)
    : edited(text, /(P\(\d\); )+/, "for (int i = 0; i < N; i++) P(i); ");
}

const FAMILIES = [
  { title: "philosophers, `busy` semaphores", name: "philosophers", from: 12, semaphores: "busy" },
  { title: "philosophers, `fifo` semaphores", name: "philosophers", from: 10 },
  { title: "filter", name: "filter", from: 3 },
  { title: "bakery, values up to 3", name: "bakery", from: 3, maxValue: 3 },
];

const browser = await startBrowser();
const rows = [];
for (const family of FAMILIES) {
  const largest = { safety: `fewer than ${family.from}`, all: `fewer than ${family.from}` };
  for (let processes = family.from; ; processes++) {
    const times = await browser.time({ ...family, text: resized(family.name, processes) }, "all", SECONDS);
    if (!("safety" in times)) break;
    for (const [verdicts, seconds] of Object.entries(times)) largest[verdicts] = `**${processes}**, in ${duration(seconds)}`;
  }
  rows.push([family.title, largest.safety, largest.all]);
}
await browser.stop();

table("The most processes in ten seconds", ["Program", "The safety verdicts", "All that apply"], rows);
printMachine();
