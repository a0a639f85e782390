import { element } from "../../shared/dom.js";

/** One thing to export. On a narrow screen its buttons wrap together. */
export function row(heading: string, about: HTMLElement, ...buttons: HTMLElement[]): HTMLElement {
  return element("div", { class: "export-row" }, element("h3", {}, heading), about, element("span", {}, ...buttons));
}
