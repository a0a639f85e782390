// What stands round the code: the tools, the notices, the status line, and the warning that the view is out of date.
import styles from "../../styles/editor.css";
import type { Section } from "./code.js";
import type { Reading } from "./compiler.js";
import { adopt, button, element, sentence } from "../shared/dom.js";
import { isEmbedded } from "../shared/frame.js";
import { type Draft, type Earlier, earlier } from "./drafts.js";
import { TEMPLATES } from "./templates.js";

export interface Commands {
  openFiles(files: File[]): void;
  start(draft: Draft | Earlier): void;
  forgetEarlier(): void;
  save(): void;
  restore(): void;
  undo(): void;
  redo(): void;
  markCursorLine(section: Section): void;
  nextProblem(): void;
}

/** Whether the rest of the page shows the editor's text. editor.css hides the verdicts unless it does. */
export type Freshness = "current" | "typing" | "stale";

export class Panel {
  readonly code = element("div", { class: "editor-code" });
  private readonly notices = element("div", { class: "editor-notices", role: "status" });
  private readonly summary = element("span", { role: "status" });
  private readonly edited = element("b", {}, "Edited ·");
  private readonly status = element("div", { class: "editor-status" }, this.edited, this.summary);
  private readonly menu = element("select", { "aria-label": "Start from" });
  private readonly noVerdicts = element("p", { class: "card editor-stale", role: "status" });
  private readonly restore: HTMLElement;
  private readonly next: HTMLElement;
  private readonly card: HTMLElement;
  private choices: (() => void)[] = [];

  constructor(private readonly commands: Commands) {
    adopt(styles);
    const picker = element("input", { type: "file", hidden: "", "aria-label": "File to open" });
    picker.onchange = () => {
      commands.openFiles([...(picker.files ?? [])]);
      picker.value = "";
    };
    this.menu.onchange = () => {
      const chosen = this.choices[Number(this.menu.value)];
      this.menu.selectedIndex = 0;
      chosen?.();
    };
    // On a closed menu these keys would choose at once, and nothing past the first entry could be reached.
    this.menu.onkeydown = (event) => {
      if (!/^Arrow/.test(event.key) || event.altKey || !("showPicker" in this.menu)) return;
      event.preventDefault();
      this.menu.showPicker();
    };
    this.restore = button("Restore lesson", commands.restore, "Go back to the lesson's own program");
    this.next = button("Next problem", commands.nextProblem, "F8");
    this.status.append(this.next);
    const mark = (section: Section) =>
      button(`Mark ${section}`, () => commands.markCursorLine(section), "Mark or unmark the cursor's line");
    const opening = [this.menu, button("Open", () => picker.click(), "Open a file, or drop one on the page"), picker];
    // An embed is about one program.
    const files = isEmbedded() ? [] : opening;
    files.push(button("Save", commands.save, "Save as a file"));
    const history = [button("Undo", commands.undo), button("Redo", commands.redo)];
    this.card = element(
      "section",
      { class: "card editor", "aria-label": "Editor" },
      element("div", { class: "editor-tools" }, ...files, ...history),
      this.notices,
      this.code,
      element("div", { class: "editor-tools" }, mark("critical"), mark("remainder"), this.restore),
      this.status,
    );
  }

  /** Puts the panel into the page, which makes a new place for it on each screen. Returns whether it had to. */
  attach(editing: boolean): boolean {
    this.card.hidden = !editing;
    const slot = document.querySelector(".editor-slot");
    if (!slot || this.card.parentNode === slot) return false;
    slot.replaceChildren(this.noVerdicts, this.card);
    return true;
  }

  setEdited(edited: boolean): void {
    this.restore.hidden = this.edited.hidden = !edited;
  }

  listChoices(): void {
    this.choices = [];
    const option = (label: string, action: () => void) =>
      element("option", { value: String(this.choices.push(action) - 1) }, label);
    const templates = TEMPLATES.map((template) => option(template.label, () => this.commands.start(template)));
    const when = (date: Date) => date.toLocaleString([], { dateStyle: "short", timeStyle: "short" });
    const drafts = earlier().map((it) => option(`${it.name}, ${when(it.saved)}`, () => this.commands.start(it)));
    const forget = option("Delete the earlier drafts…", this.commands.forgetEarlier);
    this.menu.replaceChildren(
      element("option", { value: "none" }, "Start from…"),
      element("optgroup", { label: "Templates" }, ...templates),
      drafts.length ? element("optgroup", { label: "Earlier drafts" }, ...drafts, forget) : "",
    );
  }

  /** There is one notice on each topic. Without words, it is taken away. */
  notify(topic: "storage" | "trouble" | "lesson" | "news", words?: string, offer?: HTMLElement): void {
    const before = this.notices.querySelector<HTMLElement>(`.${topic}`);
    if (before && before.dataset.words === words) return;
    before?.remove();
    if (!words) return;
    const notice = element("div", { class: topic, "data-words": words }, element("p", {}, ...sentence(words)), offer ?? "");
    // These two would come back with every key, so they are only hidden.
    const close = button("×", () => (topic === "storage" || topic === "lesson" ? (notice.hidden = true) : notice.remove()));
    close.ariaLabel = "Dismiss";
    notice.append(close);
    this.notices.append(notice);
  }

  summarise({ pascal, problems }: Reading, firstErrorLine?: number): void {
    const counts = ["error", "warning", "note"].flatMap((severity) => {
      const count = problems.filter((problem) => problem.severity === severity).length;
      return count ? [`${count} ${severity}${count > 1 ? "s" : ""}`] : [];
    });
    const where = firstErrorLine ? `, from line ${firstErrorLine}` : "";
    const words = `${pascal ? "Pascal" : "C"} style · ${counts.join(", ") || "no problems"}${where}`;
    if (this.summary.textContent !== words) this.summary.textContent = words;
    this.summary.className = firstErrorLine ? "notice" : "";
    this.next.hidden = !problems.length;
  }

  setFreshness(freshness: Freshness): void {
    const words = "Out of date: the code has errors. This is the last program that ran. Its verdicts are hidden.";
    this.status.ariaBusy = String(freshness === "typing");
    // Typing on does not make a stale view current.
    if (freshness === "typing" && document.documentElement.dataset.editor === "stale") return;
    document.documentElement.dataset.editor = freshness;
    this.noVerdicts.textContent = freshness === "stale" ? words : "";
  }
}
