// Safety of the sleeping barber with many customers, which only symmetry brings within reach.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { against, count, duration, edited, printMachine, release, scratch, sideBySide, size, source, startBrowser, table } from "./support.js";

const browser = await startBrowser();
const rows = [];
for (const customers of [12, 20]) {
  const [text, file] = [edited(source("barber"), /N = \d+/, `N = ${customers}`), join(scratch, "barber.c")];
  writeFileSync(file, text);
  const [{ seconds, megabytes, stdout }] = sideBySide([join(release, "interleave"), "check", file, "--only", "safety", "--json"]);
  const { safety } = await browser.time({ text }, "safety", 10);
  rows.push([customers, count(JSON.parse(stdout).states), duration(seconds), size(megabytes), safety ? against(safety, 10, duration(safety)) : "over 10 s"]);
}
await browser.stop();
table("The barber", ["Customers", "States", "The command", "Memory", "The browser (target 10 s for 12)"], rows);
printMachine();
