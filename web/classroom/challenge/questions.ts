// The form on which a student predicts the verdicts.
import { element } from "../../shared/dom.js";
import type { Challenge } from "./judge.js";

const CHOICES = { holds: "Holds", fails: "Can fail" };

export function questionForm(questions: NonNullable<Challenge["questions"]>): HTMLFormElement {
  const rows = questions.map(({ key, title, claim }) => {
    const choices = Object.entries(CHOICES).map(([value, label]) => element("label", {}, element("input", { type: "radio", name: key, value }), label));
    const words = element("p", {}, element("b", {}, title), element("span", { id: `claim-${key}` }, claim));
    return element("div", { role: "radiogroup", "aria-label": title, "aria-describedby": `claim-${key}` }, words, ...choices);
  });
  const form = element("form", { class: "predictions" }, ...rows);
  form.onsubmit = (event) => event.preventDefault();
  return form;
}

export function answersOn(form: HTMLFormElement): Record<string, boolean> {
  return Object.fromEntries([...new FormData(form)].map(([key, value]) => [key, value === "holds"]));
}

/** Leaves the other questions unanswered. */
export function fillIn(form: HTMLFormElement, answers: Record<string, boolean>): void {
  for (const input of form.querySelectorAll("input")) input.checked = answers[input.name] === (input.value === "holds");
  form.dispatchEvent(new Event("change"));
}
