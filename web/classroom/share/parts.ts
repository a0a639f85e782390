// What the Share dialog's tabs have in common.
import { button, copy, element, sentence } from "../../shared/dom.js";

export function paragraph(words: string, className = ""): HTMLElement {
  return element("p", { class: className }, ...sentence(words));
}

export function field(label: string, control: HTMLElement): HTMLElement {
  return element("label", { class: "field" }, element("span", {}, label), control);
}

export function primary(label: string, action: (pressed: HTMLButtonElement) => unknown): HTMLButtonElement {
  const made: HTMLButtonElement = Object.assign(button(label, () => void action(made)), { className: "primary" });
  return made;
}

/** A read-only text, and the button that copies it. */
export function copyable(label: string, action: string, rows: number): [HTMLTextAreaElement, HTMLButtonElement] {
  const text = element("textarea", { readonly: "", rows: String(rows), "aria-label": label, class: "code", spellcheck: "false" });
  text.onfocus = () => text.select();
  return [text, primary(action, (pressed) => copy(text.value, pressed))];
}

/** A line that screen readers announce. */
export function statusLine(): [line: HTMLElement, say: (words: string, bad?: boolean) => void] {
  const line = element("p", { role: "status" });
  const say = (words: string, bad = false): void => {
    line.className = bad ? "notice" : "aside";
    line.replaceChildren(...sentence(words));
  };
  return [line, say];
}

export function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[mark] ?? "&quot;");
}
