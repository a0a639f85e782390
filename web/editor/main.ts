// The editor. Its text is the truth: the page follows it whenever it compiles, and a draft of it is kept.
import { redo, undo } from "@codemirror/commands";
import { EditorView } from "@codemirror/view";
import { type Listener, type Section, newState, replaceText, showReading } from "./code.js";
import { run } from "./compiler.js";
import { button, download } from "../shared/dom.js";
import { isEmbedded, isFramed } from "../shared/frame.js";
import * as drafts from "./drafts.js";
import type { Draft, Earlier } from "./drafts.js";
import * as files from "./files.js";
import { faultsOf, show } from "./lesson-file.js";
import { withProgram } from "./lesson-text.js";
import "./library-styles.js";
import { editOf, fingerprint, offerEdit, withdrawOffer } from "./linked-edit.js";
import { Panel } from "./panel.js";
import { nextProblem } from "./problems.js";
import { TEMPLATES, isUntouched } from "./templates.js";

const OWN = "program";
const LINKED = "linked";
const PAUSE_MILLISECONDS = 300;

/** What the page last showed. */
let shown: Shown | undefined;
/** Whose text the editor holds. */
let subject: (Omit<Draft, "text"> & { id: string }) | undefined;
/** The program that the user's own lesson file came with. The page knows only the file as it is now. */
let openedWith: string | undefined;
/** The texts that are the lesson's own, at each size that has been seen, and so no draft. */
let unedited = new Set<string>();
let pascal = false;
let pause: number | undefined;
let wantsFocus = false;
/** The user has asked for the editor, by another button than Edit code. */
let isOpening = false;
/** What is to be done once the page shows the user's own program. */
let onArrival: (() => void) | undefined;

const listener: Listener = { changed, mark, save };
const panel = new Panel({
  openFiles: (chosen) => void openFiles(chosen),
  start: (draft) => (isOfThisLesson(draft) ? takeUp(draft) : atOwnProgram(() => start(draft))),
  forgetEarlier,
  save,
  restore,
  undo: () => undo(view),
  redo: () => redo(view),
  markCursorLine: (section) => mark(view.state.doc.lineAt(view.state.selection.main.head).number, section),
  nextProblem: () => nextProblem(view),
});
const view = new EditorView({ parent: panel.code });
const text = () => view.state.doc.toString();
const draft = (): Draft => ({ name: subject?.name ?? OWN, lesson: subject?.lesson, origin: subject?.origin, keepsFifo: subject?.keepsFifo, text: text() });

addEventListener("pagehide", keepPending);
addEventListener("hashchange", keepPending);
document.addEventListener("visibilitychange", keepPending);
// A challenge's Start afresh.
addEventListener("interleave-restore", () => unedited.has(text()) || restore());

/** The page calls this after every drawing. */
export function follow(now: Shown | undefined): void {
  const before = shown;
  shown = now;
  // The user's own program gets a new visit from each file that is opened.
  const arrived = now?.id !== subject?.id || (now?.id !== OWN && now?.visit !== before?.visit);
  if (arrived) leave();
  if (!now) return;
  if (arrived) arrive(now);
  else if (now.source !== before?.source && isInView(before?.source)) replaceText(view, now.source); // A size was changed.
  if (openedWith === undefined && !now.edited && now.original && !unedited.has(now.source)) {
    unedited.add(now.source);
    if (now.source === text() && !arrived) keep();
  }
  const moved = panel.attach(now.editing);
  panel.setEdited(now.original !== "" && !unedited.has(text()));
  const clicked = now.editing && !before?.editing && (isOpening || document.activeElement?.matches(".edit-code"));
  if (now.editing) isOpening = false;
  if (clicked || (moved && wantsFocus)) view.focus();
  if (clicked) panel.code.parentElement?.scrollIntoView({ block: "nearest" });
  if (moved) wantsFocus = false;
}

/** In a lesson file, a program ends with a line break. */
function isInView(source: string | undefined): boolean {
  return text() === source || (openedWith !== undefined && `${text()}\n` === source);
}

function leave(): void {
  keepPending();
  clearTimeout(pause);
  [subject, openedWith, pause, wantsFocus] = [undefined, undefined, undefined, false];
  withdrawOffer();
  panel.setFreshness("current");
  panel.notify("news");
  panel.notify("trouble");
  panel.notify("lesson");
}

function arrive({ id, source, original, edited }: Shown): void {
  const { draft: stored, trouble } = drafts.load(id);
  panel.notify("trouble", trouble);
  panel.listChoices();
  unedited = new Set(edited ? [original] : [original, source]);
  // Any other address asks for one program in particular, which a draft must not replace.
  const plain = /^#?\/?((lesson|challenge)\/[^/?]+|program)?\/?$/.test(location.hash);
  // A draft that is opened elsewhere needs the lesson's settings, or it would get other verdicts.
  const { file: lesson, title } = window.wasmBindings.describe_run() ?? {};
  const whose = { id, name: id === LINKED && title ? title : id, lesson };
  if (id === OWN) {
    if (!begin(stored ?? TEMPLATES[0])) begin({ name: "program", text: stored?.text ?? "" });
    onArrival?.();
  } else if (plain && (stored || trouble)) {
    take({ ...whose, origin: stored?.origin, keepsFifo: stored?.keepsFifo }, stored?.text ?? source);
    window.wasmBindings.show_editor(true);
  } else {
    // No address leads back to the draft of a linked program, so it is offered among the earlier ones.
    if (id === LINKED && stored && !drafts.setAside(stored)) drafts.store(id);
    panel.listChoices();
    drafts.disown(id);
    take({ ...whose, origin: plain ? undefined : fingerprint(source) }, source);
    const edit = plain || isFramed() ? undefined : editOf(source, stored);
    if (edit) offerEdit(() => openEdit(edit));
  }
  onArrival = undefined;
}

function openEdit(edit: Draft): void {
  window.wasmBindings.show_editor(true);
  takeUp(edit);
  // The address is still the link's, so following it again brings back its run too.
  const back = button("Show the link’s version", () => dispatchEvent(new HashChangeEvent("hashchange")));
  panel.notify("news", "This is your edit.", back);
  if (shown?.editing) view.focus();
  else isOpening = true;
}

function take(whose: NonNullable<typeof subject>, code: string): void {
  subject = whose;
  if (whose.keepsFifo) keepFifo();
  view.setState(newState(code, listener));
  compile();
}

/** A lesson file of the user's own names its locks itself. */
function keepFifo(): void {
  if (!subject || openedWith !== undefined) return;
  subject.keepsFifo = true;
  window.wasmBindings.drive_page("locks", "fifo");
}

/** Makes this the user's own program. Returns whether it could. */
function begin(next: Draft): boolean {
  let original;
  try {
    original = window.wasmBindings.begin_program(files.lessonFor(next));
  } catch (reason) {
    refuse(next.name, reason);
    return false;
  }
  openedWith = next.lesson !== undefined && files.LESSON_FILE.test(next.name) ? original : undefined;
  unedited = new Set(openedWith ? [openedWith] : []);
  take({ id: OWN, name: next.name, lesson: next.lesson, keepsFifo: next.keepsFifo }, next.text || original);
  return true;
}

function start(next: Draft | Earlier, notes: string[] = []): void {
  keepPending();
  const before = draft();
  wantsFocus = true;
  panel.notify("trouble");
  if (!begin(next)) return;
  const worthKeeping = !isUntouched(before) && before.text !== text();
  if (worthKeeping) panel.notify("storage", drafts.setAside(before));
  if (keep() && "key" in next) drafts.remove(next.key);
  const words = [...notes, ...(worthKeeping ? [`\`${before.name}\` is kept under “Start from”.`] : [])].join(" ");
  panel.notify("news");
  panel.notify("news", words, worthKeeping ? button("Bring it back", () => start(before)) : undefined);
  panel.listChoices();
  window.wasmBindings.show_editor(true);
  view.focus();
}

function isOfThisLesson({ name, lesson }: Draft): boolean {
  return subject?.id !== OWN && name === subject?.name && (lesson ?? subject.lesson) === subject.lesson;
}

function takeUp(earlier: Draft): void {
  if (!unedited.has(text())) panel.notify("storage", drafts.setAside(draft()));
  if (earlier.keepsFifo) keepFifo();
  replaceText(view, earlier.text);
  panel.listChoices();
}

function atOwnProgram(action: () => void): void {
  // A frame has no addresses to go to.
  if (subject?.id === OWN || isFramed()) return action();
  onArrival = action;
  location.hash = "#/program";
}

export async function openFiles([file, ...others]: File[]): Promise<void> {
  if (!file) return;
  try {
    const { draft: opened, notes } = await files.read(file);
    if (others.length) notes.push(`Only \`${file.name}\` was opened, as a program is one file.`);
    atOwnProgram(() => start(opened, notes));
  } catch (reason) {
    if (subject) refuse(file.name, reason);
    else atOwnProgram(() => refuse(file.name, reason));
  }
}

function refuse(name: string, reason: unknown): void {
  panel.notify("trouble", `\`${name}\` was not opened: ${reason}.`);
  window.wasmBindings.show_editor(true);
}

function changed(typed: boolean): void {
  panel.setFreshness("typing");
  panel.notify("news");
  withdrawOffer();
  clearTimeout(pause);
  pause = setTimeout(
    () => {
      wantsFocus = view.hasFocus;
      keep();
      compile();
    },
    typed ? PAUSE_MILLISECONDS : 0,
  );
}

function compile(): void {
  clearTimeout(pause);
  pause = undefined;
  const reading = run(text());
  // A blank page is not a mistake.
  if (!text().trim()) reading.problems = [];
  const error = reading.problems.find(({ severity }) => severity === "error");
  pascal = reading.pascal;
  showReading(view, reading);
  panel.summarise(reading, error && view.state.doc.lineAt(error.from).number);
  panel.setFreshness(reading.runs ? "current" : "stale");
  const file = lessonFile();
  if (file && reading.runs) show(file);
  panel.notify("lesson", file && reading.runs ? faultsOf(file) : undefined);
}

/** The user's own lesson file, with the text for its program. */
function lessonFile(): string | undefined {
  return openedWith !== undefined && subject?.lesson !== undefined ? withProgram(subject.lesson, text()) : undefined;
}

/** Returns whether the draft will outlast a reload. */
function keep(): boolean {
  if (!subject) return false;
  const needless = subject.id !== OWN && unedited.has(text());
  const trouble = drafts.store(subject.id, needless ? undefined : draft());
  panel.notify("storage", trouble);
  return !trouble;
}

function keepPending(): void {
  if (pause !== undefined) keep();
}

function restore(): void {
  if (!shown) return;
  const before = draft();
  panel.notify("storage", drafts.setAside(before));
  replaceText(view, openedWith ?? shown.original);
  panel.listChoices();
  const offer = button("Undo restoring", () => replaceText(view, before.text));
  panel.notify("news", `The lesson is restored.${isEmbedded() ? "" : " Your version is kept under “Start from”."}`, offer);
  offer.focus();
}

function mark(line: number, section: Section): void {
  const marked = window.wasmBindings.mark_line(text(), line, section === "critical");
  if (marked !== undefined) replaceText(view, marked);
  else panel.notify("news", `No statement of a process starts on line ${line}, so there is nothing to mark.`);
}

function save(): void {
  const [file, { name }] = [lessonFile(), draft()];
  if (file === undefined) return files.save(draft(), pascal);
  download(name, new Blob([file], { type: "text/markdown" }));
  const caution = unedited.has(text()) ? "" : " Check that its words still fit.";
  panel.notify("lesson");
  panel.notify("lesson", faultsOf(file));
  panel.notify("news", `The whole lesson is saved.${caution}`, button("Save code only", () => files.save(draft(), pascal)));
}

function forgetEarlier(): void {
  const all = drafts.earlier();
  if (!confirm(`Delete ${all.length === 1 ? "the earlier draft" : `all ${all.length} earlier drafts`} for good?`)) return;
  for (const { key } of all) drafts.remove(key);
  keep();
  panel.listChoices();
}
