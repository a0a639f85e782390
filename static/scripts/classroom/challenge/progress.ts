// Which challenges are solved, and how. Each has a key of its own, so two tabs cannot undo each other's progress.
import { recall, remember } from "../../shared/storage.js";
import type { Entry } from "./judge.js";

const VERSION = 1;
const PREFIX = "interleave-solved:";

/** A record that cannot be read is left as it is, and the next key along takes its place. */
function find(id: string): { key: string; solution?: string } {
  for (let key = PREFIX + id; ; key += "+") {
    const stored = recall(key);
    if (stored === null) return { key };
    try {
      const { version, solution } = JSON.parse(stored);
      if (version === VERSION && typeof solution === "string") return { key, solution };
    } catch {
      // It is damaged.
    }
  }
}

/** The packed part of its link. */
export function keptSolution(id: string): string | undefined {
  return find(id).solution;
}

/** Returns whether it will outlast this visit. */
export function keepSolution(id: string, solution: string): boolean {
  return remember(find(id).key, JSON.stringify({ version: VERSION, solution }));
}

/** The first of the easiest that are still open. */
export function nextToSolve(entries: Entry[]): Entry | undefined {
  return entries.filter(({ id }) => !keptSolution(id)).sort((a, b) => a.difficulty - b.difficulty)[0];
}
