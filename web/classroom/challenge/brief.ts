// The card that sets the task: the goal, exactly what counts, and a table to match.
import { element, sentence } from "../../shared/dom.js";
import { grid } from "../grid.js";
import type { Challenge } from "./judge.js";
import { KIND_NAMES, difficultyDots } from "./labels.js";

export function brief({ entry, goal, background, rules, table }: Challenge, solvedBefore: boolean): HTMLElement {
  const top = element(
    "div",
    { class: "challenge-top" },
    element("h2", { tabindex: "-1" }, KIND_NAMES[entry.kind]),
    difficultyDots(entry.difficulty),
    solvedBefore ? element("b", { class: "solved-mark" }, "Solved before") : "",
    element("a", { href: "#/challenges" }, "All challenges"),
  );
  const words = element(
    "div",
    { class: "challenge-words" },
    element("p", { class: "goal" }, ...sentence(goal)),
    element("p", { class: "background" }, ...sentence(background)),
    element("details", {}, element("summary", {}, "Exactly what counts"), element("ul", {}, ...rules.map((rule) => element("li", {}, ...sentence(rule))))),
  );
  const body = element("div", { class: "challenge-body" }, words, table ? wantedTable(table) : "");
  return element("section", { class: "card challenge", "aria-label": "Challenge" }, top, body);
}

function wantedTable({ headings, rows }: NonNullable<Challenge["table"]>): HTMLElement {
  return Object.assign(grid([headings, ...rows]), { className: "wanted", ariaLabel: "The table to reproduce" });
}

/** Ticks the rows that the run has, and points at the next. */
export function markRows(card: HTMLElement, matched: number): void {
  card.querySelectorAll(".wanted tbody tr").forEach((row, index) => {
    row.classList.toggle("matched", index < matched);
    row.ariaCurrent = index === matched ? "step" : null;
  });
}
