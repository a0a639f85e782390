// How the list and the card say what sort of challenge one is.
import { element } from "../../shared/dom.js";
import type { Kind } from "./judge.js";

export const KIND_NAMES: Record<Kind, string> = {
  exclusion: "Break exclusion",
  deadlock: "Cause a deadlock",
  starve: "Starve a process",
  value: "Reach a value",
  table: "Reproduce a table",
  predict: "Predict the verdicts",
  repair: "Repair the code",
};

const HARDEST = 5;

export function difficultyDots(difficulty: number): HTMLElement {
  const words = `Difficulty ${difficulty} of ${HARDEST}`;
  const dots = Array.from({ length: HARDEST }, (_, index) => element("i", index < difficulty ? { class: "full" } : {}));
  return element("span", { class: "difficulty", role: "img", "aria-label": words, title: words }, ...dots);
}
