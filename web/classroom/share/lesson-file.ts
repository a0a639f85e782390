// The Lesson file tab: the present program and run, with the teacher's words, as a file in the format of docs/lessons.md.
import { button, download, element } from "../../shared/dom.js";
import { isFramed } from "../../shared/frame.js";
import { fileStem } from "../file-stem.js";
import { currentRun } from "../page.js";
import { field, paragraph, primary, statusLine } from "./parts.js";

/** More rows than this keep their narration, and are not offered for rewording. */
const MAX_FIELDS = 200;

interface Words {
  title: string;
  summary: string;
  prose: string;
  scenario: string;
  comments: string[];
}

/** What was typed, by the lesson and the field. It outlasts the dialog, further steps and edits. */
const typed = new Map<string, string>();

const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

/** Outside code, `##` would start a section of the file. */
function demoted(prose: string): string {
  let inCode = false;
  const demote = (line: string): string => {
    if (line.startsWith("```")) inCode = !inCode;
    return inCode ? line : line.replace(/^## /, "### ");
  };
  return prose.trim().split("\n").map(demote).join("\n");
}

function lessonText(parts: DescribedLesson, start: string, words: Words): string {
  const items = [["format", "1"], ["chapter", parts.chapter], ["summary", oneLine(words.summary)]].filter(([, value]) => value);
  const head = `# ${oneLine(words.title) || "A lesson"}\n${items.map(([name, value]) => `- ${name}: ${value}\n`).join("")}\n${demoted(words.prose)}\n\n`;
  const [opening, ...comments] = words.comments.map(oneLine);
  const moments = comments.map((comment, index) => `- \`${index ? "" : start}${parts.story[index + 1][0]}\` ${comment}\n`);
  const scenario = `\n## Scenario: ${oneLine(words.scenario) || "The run"}\n\n${opening && `${opening.replace(/^(- |## |```)/, "\\$&")}\n\n`}${moments.join("")}`;
  return head + parts.program + (moments.length ? scenario : "") + parts.others;
}

export function lessonPanel(): HTMLElement {
  const [parts, run] = [window.wasmBindings.describe_lesson(), currentRun()];
  if (!parts || !run) return paragraph("No program is running.");
  if (run.schedule === undefined) parts.story.length = 0;
  // A bare program's wrapper has nothing that is worth teaching.
  const own = "name" in run ? { ...parts, summary: "", prose: "" } : parts;
  if ("name" in run) parts.chapter = "";
  const words: Words = { ...own, scenario: parts.scenario ?? "The run", comments: parts.story.length ? parts.story.map(([, comment]) => comment) : [""] };
  const lesson = run.lesson ?? run.name ?? run.file;

  const bound = (control: HTMLInputElement | HTMLTextAreaElement, about: unknown[], value: string, keep: (value: string) => void): HTMLElement => {
    const key = JSON.stringify([lesson, ...about]);
    keep((control.value = typed.get(key) ?? value));
    control.oninput = () => {
      typed.set(key, control.value);
      keep(control.value);
    };
    return control;
  };
  const text = (name: "title" | "summary" | "prose" | "scenario"): HTMLElement =>
    bound(name === "prose" ? element("textarea", { rows: "5" }) : element("input", { type: "text" }), [name], words[name], (value) => (words[name] = value));
  // A comment belongs to the moves that lead up to it.
  const comments = words.comments.slice(0, MAX_FIELDS).map((comment, index) => {
    const way = parts.story.slice(0, index + 1).map(([moves]) => moves);
    const input = bound(element("input", { type: "text" }), [way], comment, (value) => (words.comments[index] = value));
    return field(`M${index + 1} ${way.at(-1) ?? ""}`, input);
  });

  const [status, say] = statusLine();
  const save = (): void => {
    const file = lessonText(parts, /^(init:\S+ ?)*/.exec(run.schedule ?? "")?.[0] ?? "", words);
    try {
      window.wasmBindings.drive_open({ id: "linked", file, dry: true });
    } catch (reason) {
      return say(`The file was not saved, as it could not be opened again: ${reason}.`, true);
    }
    const name = `${fileStem(words.title)}.md`;
    download(name, new Blob([file], { type: "text/markdown" }));
    say(`Saved as \`${name}\`.`);
  };
  const picker = element("input", { type: "file", accept: ".md", hidden: "", "aria-label": "Lesson file to open" });
  picker.onchange = () => {
    picker.closest("dialog")?.close();
    window.openFiles([...(picker.files ?? [])]);
  };
  const opening = isFramed() ? [] : [button("Open a lesson file", () => picker.click()), picker];
  const cut = (window.wasmBindings.describe_moment()?.last ?? 0) > parts.story.length && parts.story.length > 0;
  return element(
    "div",
    { class: "stack" },
    paragraph("A lesson file holds this program, this run and your words. It is plain Markdown: open it here again, or hand it to your students."),
    field("Title", text("title")),
    field("Summary", text("summary")),
    field("Explanation", text("prose")),
    ...(comments.length > 1
      ? [field("Name of the run", text("scenario")), element("fieldset", { class: "stack comments" }, element("legend", {}, "A comment on each moment"), ...comments)]
      : [paragraph("Step through a run first, and it becomes the lesson’s scenario.", "aside")]),
    ...(parts.dropped ? [paragraph("The program has been changed, so the lesson’s own scenarios and their comments are left out.", "notice")] : []),
    ...(cut ? [paragraph(`The file holds the first ${parts.story.length} moments of the run.`, "notice")] : []),
    element("div", { class: "line-up actions" }, primary("Download lesson file", save), ...opening, status),
  );
}
