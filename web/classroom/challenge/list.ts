// The page of all the challenges, by chapter.
import { button, copy, element, sentence } from "../../shared/dom.js";
import type { Entry } from "./judge.js";
import { KIND_NAMES, difficultyDots } from "./labels.js";
import { keptSolution, nextToSolve } from "./progress.js";
import { solutionLink } from "./solution.js";

const isSolved = ({ id }: Entry): boolean => keptSolution(id) !== undefined;

export function challengeList(entries: Entry[]): HTMLElement {
  const chapters = [...new Set(entries.map(({ chapter }) => chapter))].map((name) => {
    const members = entries.filter(({ chapter }) => chapter === name);
    return element("section", {}, element("h3", {}, name), element("ul", {}, ...members.map(item)));
  });
  return element("div", { class: "card challenge-list" }, heading(entries), element("div", { class: "chapters" }, ...chapters));
}

function heading(entries: Entry[]): HTMLElement {
  const [solved, next] = [entries.filter(isSolved), nextToSolve(entries)];
  const links = (): string => solved.map(({ id }) => solutionLink(id, keptSolution(id) ?? "")).join("\n");
  const copier: HTMLElement = button("Copy my solution links", () => void copy(links(), copier));
  const tally = `${solved.length} of ${entries.length} solved`;
  return element(
    "header",
    {},
    element(
      "div",
      {},
      element("h2", { tabindex: "-1" }, "Challenges"),
      element("p", {}, "Break, predict or repair a program. Progress stays in this browser, and each solution is a link to hand in."),
    ),
    element("label", {}, element("progress", { value: String(solved.length), max: String(entries.length) }), tally),
    solved.length ? copier : "",
    next ? element("a", { class: "button primary", href: `#/challenge/${next.id}` }, `${solved.length ? "Next" : "Start"}: ${next.title}`) : "",
  );
}

function item(entry: Entry): HTMLElement {
  const tick = isSolved(entry) ? element("b", { class: "solved-mark" }, "Solved") : "";
  const link = element(
    "a",
    { href: `#/challenge/${entry.id}` },
    element("span", { class: "title" }, entry.title, tick),
    element("span", { class: "about" }, ...sentence(entry.summary)),
    element("span", { class: "sort" }, difficultyDots(entry.difficulty), KIND_NAMES[entry.kind]),
  );
  return element("li", {}, link);
}
