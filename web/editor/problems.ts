// Errors, warnings and assumptions: underlined at their place, and spelt out under their line.
import { isolateHistory } from "@codemirror/commands";
import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Problem } from "../generated/editor.js";
import { button, capitalised, element, sentence } from "./dom.js";

const WORDS = { error: "Error", warning: "Warning", note: "Note" };

export const setProblems = StateEffect.define<Problem[]>();

class Remark extends WidgetType {
  constructor(
    private readonly problem: Problem,
    private readonly about: Text,
  ) {
    super();
  }

  override toDOM(view: EditorView): HTMLElement {
    const { severity, message, hint, fix } = this.problem;
    const remark = element("div", { class: `editor-remark ${severity}` });
    remark.append(element("p", {}, element("b", {}, `${WORDS[severity]}: `), ...sentence(message)));
    if (hint) remark.append(element("p", {}, ...sentence(capitalised(hint))));
    if (fix) remark.append(button(capitalised(fix.label), () => applyFix(view, this.problem, this.about)));
    return element("div", { class: "editor-remark-row" }, remark);
  }
}

function applyFix(view: EditorView, { fix }: Problem, about: Text): boolean {
  // A fix knows its place only in the text that it was made for.
  if (!fix || !view.state.doc.eq(about)) return false;
  view.dispatch({ changes: fix.edits, annotations: isolateHistory.of("full"), userEvent: "command" });
  view.focus();
  return true;
}

interface Known {
  problems: Problem[];
  about: Text;
  decorations: DecorationSet;
}

function decorate(problems: Problem[], about: Text): Known {
  const ranges = problems.flatMap((problem) => {
    const line = about.lineAt(problem.from);
    const remark = Decoration.widget({ widget: new Remark(problem, about), block: true, side: 1 }).range(line.to);
    // Something that is missing has no width, so the character before it is underlined.
    const from = problem.from < Math.min(problem.to, line.to) ? problem.from : Math.max(problem.from - 1, line.from);
    const to = Math.min(Math.max(problem.to, from + 1), line.to);
    const underline = Decoration.mark({ class: `editor-place ${problem.severity}` });
    return from < to ? [remark, underline.range(from, to)] : [remark];
  });
  return { problems, about, decorations: Decoration.set(ranges, true) };
}

export const problems = StateField.define<Known>({
  create: (state) => decorate([], state.doc),
  update(known, transaction) {
    const fresh = transaction.effects.find((effect) => effect.is(setProblems));
    if (fresh) return decorate(fresh.value, transaction.newDoc);
    if (!transaction.docChanged) return known;
    // A remark stays at the end of its line while the line is typed on.
    const moved = [];
    for (const at = known.decorations.map(transaction.changes).iter(); at.value; at.next()) {
      moved.push(at.value.point ? at.value.range(transaction.newDoc.lineAt(at.from).to) : at.value.range(at.from, at.to));
    }
    return { ...known, decorations: Decoration.set(moved, true) };
  },
  provide: (field) => EditorView.decorations.from(field, (known) => known.decorations),
});

function describe(problem: Problem, text: Text): string {
  return `${WORDS[problem.severity]} at line ${text.lineAt(problem.from).number}: ${problem.message}`;
}

/** Moves the cursor to the next error, or if there is none, to the next warning or note. */
export function nextProblem(view: EditorView): boolean {
  const { problems: all, about } = view.state.field(problems);
  const wanted = all.some(({ severity }) => severity === "error") ? all.filter((it) => it.severity === "error") : all;
  const next = wanted.find(({ from }) => from > view.state.selection.main.head) ?? wanted[0];
  if (!next || !view.state.doc.eq(about)) return false;
  const effects = [EditorView.scrollIntoView(next.from, { y: "center" }), EditorView.announce.of(describe(next, about))];
  view.dispatch({ selection: { anchor: next.from }, effects });
  view.focus();
  return true;
}

/** Applies the first fix on the cursor's line. */
export function fixAtCursor(view: EditorView): boolean {
  const { problems: all, about } = view.state.field(problems);
  const line = view.state.doc.lineAt(view.state.selection.main.head);
  return all.some((problem) => problem.from >= line.from && problem.from <= line.to && applyFix(view, problem, about));
}
