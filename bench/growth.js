// What all six verdicts cost beside safety alone, and what ten times the states cost. Symmetry and partial order are
// off, so that the ratios are those of the searches and not of the luck of a reduction.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { against, count, duration, edited, path, printMachine, release, scratch, sideBySide, size, source, table } from "./support.js";

function compare(...checks) {
  const runs = sideBySide(...checks.map((check) => [join(release, "examples/unreduced"), ...check]));
  return runs.map((run) => ({ ...run, states: JSON.parse(run.stdout).states }));
}

function counter(rounds) {
  const file = join(scratch, `counter-${rounds}.c`);
  writeFileSync(file, edited(source("counter"), /k < \d+/, `k < ${rounds}`));
  return file;
}

const [filter, bakery] = [path("filter.c"), path("bakery.c")];

// The other two programs have no critical section, and so only the safety verdicts.
table(
  "All six verdicts",
  ["Program", "Safety alone", "States", "All six", "States", "Ratio (target 5)"],
  [
    ["filter", compare([filter, "safety"], [filter, "all"])],
    ["bakery", compare([bakery, "safety", 3], [bakery, "all", 3])],
  ].map(([name, [safety, all]]) => [
    name,
    duration(safety.seconds),
    count(safety.states),
    duration(all.seconds),
    count(all.states),
    against(all.seconds / safety.seconds, 5),
  ]),
);

function growth(name, ...checks) {
  const [small, large] = compare(...checks);
  // No two sizes are exactly ten times apart, so each ratio is scaled as a power of the states'.
  const tenfold = (measure) => (large[measure] / small[measure]) ** (1 / Math.log10(large.states / small.states));
  const both = (show, measure) => `${show(small[measure])} to ${show(large[measure])}`;
  const ratio = (measure, most) => against(tenfold(measure), most, tenfold(measure).toFixed(1));
  return [name, both(count, "states"), both(duration, "seconds"), ratio("seconds", 15), both(size, "megabytes"), ratio("megabytes", 12)];
}

table(
  "Ten times the states",
  ["Check", "States", "Time", "Ratio (target 15)", "Memory", "Ratio (target 12)"],
  [
    growth("counter to 6 and to 9, safety", [counter(6), "safety"], [counter(9), "safety"]),
    growth("bakery up to 2 and to 5, safety", [bakery, "safety", 2], [bakery, "safety", 5]),
    growth("bakery up to 2 and to 5, all six", [bakery, "all", 2], [bakery, "all", 5]),
  ],
);
printMachine();
