// The time and memory to the safety verdicts, against SPIN on each program's Promela twin.
import { join } from "node:path";
import { ROUNDS, against, count, duration, path, printMachine, release, run, sideBySide, size, source, startBrowser, table } from "./support.js";

const PROGRAMS = [
  { name: "filter" },
  { name: "counter" },
  // Breadth first is SPIN's faster mode for this one.
  { name: "philosophers", semaphores: "busy", panFlags: ["-DBFS"] },
  { name: "bakery", maxValue: 3 },
];

function raceNatively({ name, semaphores = "fifo", maxValue, panFlags = [] }) {
  run("spin", "-a", path(`${name}.pml`));
  run("gcc", "-O2", "-DSAFETY", "-DNOFAIR", "-DNOBOUNDCHECK", ...panFlags, "-o", "pan", "pan.c");
  const flags = ["--only", "safety", "--json", "--semaphores", semaphores, ...(maxValue ? ["--max-value", maxValue] : [])];
  const [pan, ours] = sideBySide(["./pan", "-m3000000", "-w23", "-n"], [join(release, "interleave"), "check", path(`${name}.c`), ...flags]);
  const { properties, states } = JSON.parse(ours.stdout);
  const isProved = Object.values(properties).every(({ verdict }) => verdict === (maxValue ? "holds_within_limits" : "holds"));
  if (!isProved || !pan.stdout.includes("errors: 0") || /too small|not completed/i.test(pan.stdout)) {
    throw new Error(`${name} was not proved safe by both:\n${pan.stdout}\n${ours.stdout}`);
  }
  return { pan: { ...pan, states: Number(pan.stdout.match(/(\S+) states, stored/)[1]) }, ours: { ...ours, states } };
}

const races = PROGRAMS.map((program) => ({ ...program, ...raceNatively(program), inBrowser: Infinity }));
const browser = await startBrowser();
for (const race of races) {
  for (let round = 0; round < ROUNDS; round++) {
    const { safety = Infinity } = await browser.time({ ...race, text: source(race.name) }, "safety", 30);
    race.inBrowser = Math.min(race.inBrowser, safety);
  }
}
await browser.stop();

const mean = races.reduce((product, { pan, ours }) => (product * ours.seconds) / pan.seconds, 1) ** (1 / races.length);
table(
  "Time to the safety verdicts",
  ["Program", "`pan`", "The command", "Ratio (target 0.5; mean 0.2)", "The browser", "Ratio (target 1)"],
  [
    ...races.map(({ name, pan, ours, inBrowser }) => [
      name,
      duration(pan.seconds),
      duration(ours.seconds),
      against(ours.seconds / pan.seconds, 1 / 2),
      duration(inBrowser),
      against(inBrowser / pan.seconds, 1),
    ]),
    ["Geometric mean", "", "", against(mean, 1 / 5), "", ""],
  ],
);
table(
  "Peak memory",
  ["Program", "`pan`'s states", "Memory", "The command's states", "Memory", "Ratio (target 0.25)"],
  races.map(({ name, pan, ours }) => [
    name,
    count(pan.states),
    size(pan.megabytes),
    count(ours.states),
    size(ours.megabytes),
    against(ours.megabytes / pan.megabytes, 1 / 4),
  ]),
);
printMachine();
