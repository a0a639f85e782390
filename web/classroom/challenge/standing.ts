// The strip under the task, which says how the attempt stands and, once it is solved, what to do next.
import { button, copy, element, sentence } from "../../shared/dom.js";
import type { Challenge, Judgement } from "./judge.js";

export class Standing {
  readonly line = element("p", { role: "status", "aria-label": "Result", tabindex: "-1" });
  /** The line, and the buttons beside it. */
  readonly row = element("div", { class: "standing-row" }, this.line);
  readonly view = element("section", { class: "card standing", "aria-label": "Attempt" }, this.row);
  private said = "";

  /** Saying the same again would have it read out again. */
  say({ mood, status }: Judgement, lead = ""): void {
    this.view.dataset.mood = mood;
    if (this.said === lead + status) return;
    this.said = lead + status;
    this.line.replaceChildren(lead && element("b", {}, `${lead} `), ...sentence(status));
  }

  /** Puts these in place of the tools for solving. */
  conclude(...parts: (Node | string)[]): void {
    for (const part of [...this.row.children, ...this.view.children]) {
      if (part !== this.line && part !== this.row) part.remove();
    }
    this.view.append(...parts);
  }
}

export function moral({ moral, lesson }: Challenge): HTMLElement {
  const further = lesson ? [" See the lesson ", element("a", { href: `#/lesson/${lesson.id}` }, lesson.title), "."] : [];
  return element("p", { class: "moral" }, ...sentence(moral), ...further);
}

export function linkToHandIn(link: string): HTMLElement[] {
  const field = element("input", { type: "text", readonly: "", value: link, "aria-label": "Solution link" });
  field.onfocus = () => field.select();
  const copier: HTMLElement = button("Copy solution link", () => void copy(link, copier));
  return [field, copier];
}
