// Indentation and comments for the two styles, and the colours that the compiler gives a text.
import { indentService } from "@codemirror/language";
import { EditorState, type Extension, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Colour } from "../generated/editor.js";

function language(pascal: boolean): Extension {
  const [opens, closes] = pascal
    ? [/\b(begin|repeat|cobegin|parbegin)\s*$/i, /^\s*(end|until|forever|coend|parend)\b/i]
    : [/\{\s*$/, /^\s*\}/];
  const indentation = indentService.of((context, at) => {
    const breaking = context.simulatedBreak === at;
    const above = breaking ? at : Math.max(context.state.doc.lineAt(at).from - 1, 0);
    const change = Number(opens.test(context.lineAt(above, -1).text)) - Number(closes.test(context.textAfterPos(at)));
    return Math.max(0, context.lineIndent(above, -1) + change * context.unit);
  });
  const data = {
    commentTokens: pascal ? { block: { open: "{", close: "}" } } : { line: "//" },
    indentOnInput: pascal ? /^\s*(end|until|forever|coend|parend)[;. ]$/i : /^\s*\}$/,
  };
  return [indentation, EditorState.languageData.of(() => [data])];
}

export const C = language(false);
export const PASCAL = language(true);

export function colouring(colours: (text: string) => Colour[]): Extension {
  const decorate = ({ doc }: EditorState): DecorationSet =>
    Decoration.set(colours(doc.toString()).map((it) => Decoration.mark({ class: it.class }).range(it.from, it.to)), true);
  return StateField.define<DecorationSet>({
    create: decorate,
    update: (known, transaction) => (transaction.docChanged ? decorate(transaction.state) : known),
    provide: (field) => EditorView.decorations.from(field),
  });
}
