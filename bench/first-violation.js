// How soon a shallow bug in a large program is told, by the command and by the page's worker.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../tests/browser/site.js";
import { ROUNDS, against, duration, printMachine, release, size, startBrowser, table } from "./support.js";

const PROGRAMS = ["long-loop", "many-processes", "barber-keeps-the-mutex"];
const file = (name) => join(root, "tests", "programs", "large", `${name}.c`);

/** The time until the command tells of a violation, and the most memory that it has had by then. Needs Linux. */
function firstFromTheCommand(name) {
  return new Promise((resolve, reject) => {
    const began = performance.now();
    const child = spawn(join(release, "interleave"), ["check", file(name), "--max-seconds", "10"], { stdio: ["ignore", "ignore", "pipe"] });
    let found;
    child.stderr.setEncoding("utf8").on("data", (text) => {
      if (found || !text.includes("✗")) return;
      const seconds = (performance.now() - began) / 1000;
      found = { seconds, megabytes: Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]) / 1024 };
      child.kill();
    });
    child.on("close", () => (found ? resolve(found) : reject(new Error(`No violation was told for ${name}`))));
  });
}

const { time, stop } = await startBrowser();
const rows = [];
for (const name of PROGRAMS) {
  const [native, browser] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    native.push(await firstFromTheCommand(name));
    browser.push((await time({ text: readFileSync(file(name), "utf8") }, "violation", 10)).violation ?? Infinity);
  }
  const [{ seconds, megabytes }] = native.sort((a, b) => a.seconds - b.seconds);
  const inBrowser = Math.min(...browser);
  rows.push([name, against(seconds, 0.2, duration(seconds)), against(megabytes, 50, size(megabytes)), against(inBrowser, 0.5, duration(inBrowser))]);
}
await stop();
table("The first violation", ["Program", "The command (target 0.2 s)", "Memory (target 50 MB)", "The browser (target 0.5 s)"], rows);
printMachine();
