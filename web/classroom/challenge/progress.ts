// Which challenges are solved, and how. Each has a key of its own, so two tabs cannot undo each other's progress.
import { remember } from "../../shared/storage.js";
import type { Entry } from "./judge.js";
import { type Found, findRecord } from "./records.js";

const VERSION = 1;
const PREFIX = "interleave-solved:";

function find(id: string): Found<string> {
  return findRecord(PREFIX + id, ({ version, solution }) => (version === VERSION && typeof solution === "string" ? solution : undefined));
}

/** The packed part of its link. */
export function keptSolution(id: string): string | undefined {
  return find(id).value;
}

/** Returns whether it will outlast this visit. */
export function keepSolution(id: string, solution: string): boolean {
  return remember(find(id).key, JSON.stringify({ version: VERSION, solution }));
}

/** The first of the easiest that are still open. */
export function nextToSolve(entries: Entry[]): Entry | undefined {
  return entries.filter(({ id }) => !keptSolution(id)).sort((a, b) => a.difficulty - b.difficulty)[0];
}
