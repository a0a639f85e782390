import { element } from "../shared/dom.js";

/** A table of texts. The first row and the first column are its headings. */
export function grid([headings, ...rows]: string[][]): HTMLTableElement {
  const row = ([time, ...cells]: string[]): HTMLElement =>
    element("tr", {}, element("th", { scope: "row" }, time), ...cells.map((text) => element("td", {}, text)));
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows.map(row)));
}
