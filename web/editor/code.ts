// CodeMirror, set up for Interleave's programs.
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { Compartment, EditorState } from "@codemirror/state";
import {
  EditorView,
  GutterMarker,
  gutter,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { type Reading, difference } from "./compiler.js";
import { element } from "../shared/dom.js";
import { C, PASCAL, colours } from "./highlight.js";
import { fixAtCursor, nextProblem, problems, setProblems } from "./problems.js";

export type Section = "critical" | "remainder";

export interface Listener {
  /** `typed` is false for a whole command, such as a fix, which need not wait for a pause. */
  changed(typed: boolean): void;
  mark(line: number, section: Section): void;
  save(): void;
}

class SectionMark extends GutterMarker {
  constructor(
    private readonly section: Section,
    private readonly set: boolean,
  ) {
    super();
  }

  override toDOM(): HTMLElement {
    const title = this.set ? "Remove this mark" : `Mark this line as the ${this.section} section`;
    const letter = this.section === "critical" ? "C" : "R";
    return element("span", { class: `section-mark ${this.section} ${this.set ? "set" : ""}`, title }, letter);
  }
}

function sectionGutter(section: Section, listener: Listener) {
  const [set, offered] = [new SectionMark(section, true), new SectionMark(section, false)];
  const label = new RegExp(`\\b${section}: `);
  return gutter({
    class: `section-gutter-${section}`,
    lineMarker(view, { from }) {
      const { text } = view.state.doc.lineAt(from);
      return label.test(text.replace(/\/\/.*|".*"/, "")) ? set : text.trim() ? offered : null;
    },
    domEventHandlers: {
      click(view, { from }) {
        listener.mark(view.state.doc.lineAt(from).number, section);
        return true;
      },
    },
  });
}

const style = new Compartment();

/** Tab is left to the browser, so that the keyboard can always leave. */
export function newState(doc: string, listener: Listener): EditorState {
  const save = () => (listener.save(), true);
  return EditorState.create({
    doc,
    extensions: [
      lineNumbers(),
      sectionGutter("critical", listener),
      sectionGutter("remainder", listener),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      history(),
      indentOnInput(),
      bracketMatching(),
      style.of(C),
      colours,
      problems,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program code", tabindex: "0" }),
      keymap.of([
        { key: "F8", run: nextProblem },
        { key: "Mod-.", run: fixAtCursor },
        { key: "Mod-s", run: save },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (docChanged) listener.changed(!transactions.some((it) => it.isUserEvent("command")));
      }),
    ],
  });
}

export function showReading(view: EditorView, reading: Reading): void {
  view.dispatch({ effects: [setProblems.of(reading.problems), style.reconfigure(reading.pascal ? PASCAL : C)] });
}

/** As one step that can be undone. */
export function replaceText(view: EditorView, text: string): void {
  const changes = difference(view.state.doc.toString(), text);
  view.dispatch({ changes, annotations: isolateHistory.of("full"), userEvent: "command" });
}
