// The two gutters in which a click marks a line as the critical or the remainder section.
import type { Extension } from "@codemirror/state";
import { GutterMarker, gutter } from "@codemirror/view";
import { element } from "./dom.js";

type Section = "critical" | "remainder";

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

export function sectionGutter(section: Section, mark: (line: number) => void): Extension {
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
        mark(view.state.doc.lineAt(from).number);
        return true;
      },
    },
  });
}
