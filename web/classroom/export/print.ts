// The screen shows a part of the code and of the table. For paper, a handout with the whole of both takes its place.
import styles from "../../../styles/print.css";
import { adopt, element, sentence } from "../../shared/dom.js";
import { currentRun, now, tableRows } from "../page.js";
import { grid } from "../grid.js";
import { sceneCopy } from "./scene.js";

/** In characters of the table's type, across A4 or Letter. A longer cell wraps. */
const WIDTH = { upright: 112, sideways: 160, cell: 24, padding: 2 };
/** A run of up to this many rows stays on one page with its words. */
const SHORT_RUN = 15;
/** A longer run is printed without its words. */
const MAX_TOLD = 60;

export function preparePrinting(): void {
  adopt(styles);
  let sheet: HTMLElement | undefined;
  const follow = (printing: boolean): void => {
    if (printing && (sheet ??= handout())) document.body.append(sheet);
    if (printing) return;
    sheet?.remove();
    sheet = undefined;
  };
  addEventListener("beforeprint", () => follow(true));
  addEventListener("afterprint", () => follow(false));
  matchMedia("print").addEventListener("change", ({ matches }) => follow(matches));
}

const onScreen = <Found extends Element>(selector: string): Found[] => [...document.querySelectorAll<Found>(`#app ${selector}`)];
const textOf = (selector: string): string => onScreen(selector)[0]?.textContent ?? "";
const isOutOfDate = (): boolean => document.documentElement.dataset.editor === "stale";
const section = (name: string, heading: string, ...content: (Node | string)[]): HTMLElement =>
  element("section", { class: `handout-${name}` }, element("h2", {}, heading), ...content);

function handout(): HTMLElement | undefined {
  const [run, moment] = [currentRun(), now()];
  if (!run || !moment) return undefined;
  const alarms = moment.alarms.map(({ title, message }) =>
    element("p", { class: "notice" }, element("b", {}, `${title}. `), message.replaceAll("`", "")),
  );
  const replay = onScreen(".replay :is(h2, p)").map((part) => element("p", {}, part.textContent?.replace(/(?=↻)/, " ") ?? ""));
  const lines = run.source.trimEnd().split("\n");
  const code = element("ol", {}, ...lines.map((line) => element("li", {}, element("code", {}, line))));
  // Two columns of short lines save a page.
  code.classList.toggle("short-lines", lines.length > 16 && lines.filter((line) => line.length > 52).length <= lines.length / 10);
  return element(
    "article",
    { class: "handout" },
    element("h1", {}, moment.title),
    element("p", { class: "handout-note" }, run.name === undefined ? textOf(".summary") : ""),
    isOutOfDate() ? element("p", { class: "notice" }, "The code in the editor has errors. This is the last program that ran, without its verdicts.") : "",
    ...onScreen(".aside-slot .goal").map((goal) => goal.cloneNode(true)),
    section("scene", `At M${moment.moment}`, sceneCopy() ?? "", ...alarms),
    section("program", "Program", code),
    verdicts() ?? "",
    timeline(moment.moment, moment.last, replay),
  );
}

/** They come from the card, so what the page conceals stays off the paper too. */
function verdicts(): HTMLElement | undefined {
  const chips = onScreen(".verdicts .chip").map((chip) => {
    const words = [...(chip.querySelector(".why")?.childNodes ?? [])].map((node) => node.textContent).join(" ");
    return element("li", { class: chip.className }, words);
  });
  if (!chips.length || isOutOfDate()) return undefined;
  const settings = onScreen<HTMLSelectElement>(".verdicts select").map((menu) => `${menu.ariaLabel}: ${menu.selectedOptions[0]?.text}`);
  const outcomes = onScreen(".verdicts .outcomes p").map((line) => {
    const [lead, ...values] = [...line.children].map((part) => part.textContent?.trim());
    return element("p", {}, `${lead} ${values.join(", ")}`);
  });
  const basis = [...settings, textOf(".verdicts .states")].filter(Boolean).join(" · ");
  return section("verdicts", textOf(".verdicts h2"), element("ul", {}, ...chips), ...outcomes, element("p", { class: "handout-note" }, basis));
}

function timeline(cursor: number, last: number, introduction: HTMLElement[]): HTMLElement {
  const rows = tableRows();
  const [headings, ...body] = rows;
  const widths = headings.map((heading, column) => {
    const lengths = [...heading.split(" "), ...body.map((row) => row[column])].map((text) => text.length);
    return Math.min(Math.max(...lengths), WIDTH.cell) + WIDTH.padding;
  });
  const sideways = widths.reduce((sum, width) => sum + width) > WIDTH.upright;
  const tables = bands(widths, sideways ? WIDTH.sideways : WIDTH.upright).map((columns) => {
    const table = grid(rows.map((row) => columns.map((column) => row[column])));
    table.tBodies[0].rows[body.findIndex(([time]) => time === `M${cursor}`)]?.classList.add("present");
    return table;
  });
  const [from, to] = [body[0][0], body[body.length - 1][0]];
  const cut = body.length < last ? element("p", {}, `The run goes from M1 to M${last}. Only ${from} to ${to} are printed.`) : "";
  const whole = section("timeline", "Timeline", ...introduction, cut, ...tables, ...(last > 1 && last <= MAX_TOLD ? story() : []));
  whole.classList.toggle("short", body.length <= SHORT_RUN);
  whole.classList.toggle("sideways", sideways);
  return whole;
}

/** What the narration says at each moment. */
function story(): HTMLElement[] {
  return (window.wasmBindings.describe_lesson()?.story ?? []).flatMap(([, words], index) =>
    words ? [element("p", { class: "handout-step" }, element("b", {}, `M${index + 1}. `), ...sentence(words))] : [],
  );
}

/** Deals the columns into as many tables as the paper's width demands. Each starts with the times. */
function bands(widths: number[], room: number): number[][] {
  const dealt = [[0]];
  for (let column = 1; column < widths.length; column++) {
    const band = dealt[dealt.length - 1];
    if (band.reduce((sum, it) => sum + widths[it], widths[column]) > room) dealt.push([0, column]);
    else band.push(column);
  }
  // The last column does not stand alone: it may be one of the two about the critical section.
  const [before, last] = dealt.slice(-2);
  if (last?.length === 2 && before.length > 2) last.splice(1, 0, ...before.splice(-1));
  return dealt;
}
