// The part of the Export tab that writes the timeline. The worker makes the text, with the command's own code.
import { button, copy, download, element, sentence } from "../../shared/dom.js";
import { Desk } from "../desk.js";
import { currentRun, now, tableRows } from "../page.js";
import { fileStem } from "../file-stem.js";
import { grid } from "../grid.js";
import { row } from "./row.js";

const FORMATS = {
  csv: { name: "CSV", extension: "csv", type: "text/csv" },
  markdown: { name: "Markdown", extension: "md", type: "text/markdown" },
  latex: { name: "LaTeX", extension: "tex", type: "application/x-tex" },
  html: { name: "HTML", extension: "html", type: "text/html" },
};
const PARTS = { statements: "Statements", variables: "Variables", sections: "Who is inside or entering" };
const PREVIEWED_ROWS = 60;
const DROPPED = "This run is so long that its beginning was dropped, so its table cannot be written. Reset it, and play fewer steps.";

type Format = keyof typeof FORMATS;
interface Blanks {
  parts: string[];
  after: number;
}

const desk = new Desk();
let lastFormat: Format = "csv";

function tableText(format: Format | "json", blanks: Blanks): Promise<string> {
  const run = currentRun();
  if (run?.schedule === undefined) return Promise.reject(now() ? DROPPED : "There is no run to export.");
  const order = { schedule: run.schedule, title: now()?.title ?? "", format, blanks };
  return desk.ask({ kind: "export", source: run.source, settings: run.settings, order });
}

/** Most timelines are wider than a page. */
function shrunk(tabular: string): string {
  const width = String.raw`\ifdim\width>\linewidth\linewidth\else\width\fi`;
  return `% Needs \\usepackage{graphicx}.\n\\noindent\\resizebox{${width}}{!}{%\n${tabular.trimEnd()}}\n`;
}

async function previewOf(format: Format, blanks: Blanks, text: string): Promise<HTMLElement> {
  if (format !== "html") return element("pre", {}, text.split("\n", PREVIEWED_ROWS + 1).join("\n"));
  // The site's policy would refuse the document's own styles in a frame.
  const { columns, rows } = JSON.parse(await tableText("json", blanks)) as { columns: string[]; rows: string[][] };
  return grid([columns, ...rows.slice(0, PREVIEWED_ROWS)]);
}

function save(format: Format, isExercise: boolean, text: string): void {
  const { extension, type } = FORMATS[format];
  // Without the mark, Excel reads a CSV file in the system's own code page.
  const mark = format === "csv" && /\P{ASCII}/u.test(text) ? "\ufeff" : "";
  download(`${fileStem()}${isExercise ? "-exercise" : ""}.${extension}`, new Blob([mark, text], { type }));
}

export function tableSection(): HTMLElement {
  const last = now()?.last ?? 1;
  const menu = element("select", {}, ...Object.entries(FORMATS).map(([value, { name }]) => element("option", { value }, name)));
  menu.value = lastFormat;
  const shrink = element("input", { type: "checkbox", checked: "" });
  const shrinking = element("label", {}, shrink, "Shrink to the page’s width");
  const hasSections = tableRows()[0]?.includes("In critical section");
  const offered = Object.entries(PARTS).filter(([part]) => part !== "sections" || hasSections);
  const boxes = offered.map(([value]) => element("input", { type: "checkbox", value }));
  const after = element("input", { type: "number", min: "1", max: String(last), value: "1" });
  const preview = element("div", { class: "export-preview", role: "group", "aria-label": "Preview of the table", tabindex: "0" });
  const status = element("p", { role: "status" });
  let written: Promise<{ format: Format; blanks: Blanks; text: string }>;

  async function write(): Promise<void> {
    const format = (lastFormat = menu.value as Format);
    const parts = boxes.filter((box) => box.checked).map((box) => box.value);
    const blanks = { parts, after: Math.min(Math.max(Math.floor(after.valueAsNumber) || 1, 1), last) };
    shrinking.hidden = format !== "latex";
    const shrinks = format === "latex" && shrink.checked;
    const mine = (written = tableText(format, blanks).then((text) => ({ format, blanks, text: shrinks ? shrunk(text) : text })));
    preview.ariaBusy = "true";
    const shown = await mine.then(({ text }) => previewOf(format, blanks, text)).catch((reason: unknown) => String(reason));
    if (mine !== written) return;
    const failed = typeof shown === "string";
    preview.ariaBusy = null;
    preview.replaceChildren(failed ? "" : shown);
    status.className = failed ? "notice" : "";
    status.replaceChildren(...sentence(failed ? shown : summary(last, blanks)));
    for (const action of [copying, saving]) action.disabled = failed;
  }

  // A failure is already on the screen.
  const withText = (use: (table: Awaited<typeof written>) => void) => () => void written.then(use, () => undefined);
  const copying: HTMLButtonElement = button("Copy", withText(({ text }) => void copy(text, copying)));
  const saving = button("Download", withText(({ format, blanks, text }) => save(format, blanks.parts.length > 0, text)));
  saving.className = "primary";
  // A moment alone asks for everything after it to be blank.
  after.oninput = () => boxes.some((box) => box.checked) || boxes.forEach((box) => (box.checked = true));

  const choices = offered.map(([, name], index) => element("label", {}, boxes[index], name));
  const section = element(
    "section",
    {},
    row("Timeline", element("span", {}, element("label", {}, "Format", menu), shrinking), copying, saving),
    element("fieldset", {}, element("legend", {}, "For an exercise, leave blank"), ...choices, element("label", {}, "after moment", after)),
    preview,
    status,
  );
  section.oninput = () => void write();
  void write();
  return section;
}

function summary(last: number, { parts, after }: Blanks): string {
  const rows = last === 1 ? "The run has only its first row so far." : `M1 to M${last}.`;
  const blank = after < last ? ` The blanks start at M${after + 1}.` : ` No row comes after M${last}, so nothing is blank.`;
  return rows + (parts.length ? blank : "") + (last > PREVIEWED_ROWS / 2 ? " The preview may stop earlier." : "");
}
