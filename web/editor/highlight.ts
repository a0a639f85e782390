// Colours and indentation for the two styles. Only the compiler decides what a program means.
import { HighlightStyle, StreamLanguage, type StringStream, indentService, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

const words = (list: string) => new Set(list.split(/\s+/));

const KEYWORDS = `if else while do for break continue return const case default process cobegin coend parbegin parend
  monitor atomic server invariant exclusion request critical remainder select when accept entry terminate export
  interrupt init assert`;
const C_KEYWORDS = words(`${KEYWORDS} switch typedef enum struct shared`);
const PASCAL_KEYWORDS = words(`${KEYWORDS} program module var type begin end then repeat until forever to downto of
  procedure function initiate and or not div mod null skip record resource guarded requeue pri replicate`);
const TYPES = words(`void int bool boolean integer char string array semaphore binarysem condition lock mailbox channel`);
const VALUES = words("true false");
/** In lower case and without underscores, as the compiler matches them. */
const SYNCHRONISING = words(`wait signal p v down up semwait semsignal sempost initialsem initial waitc signalc delay
  resume broadcast notify notifyall acquire release getmutex releasemutex block wakeup testandset swap compareandswap
  fetchandadd fence disableinterrupts enableinterrupts send receive newprocess transfer iotransfer`);

interface State {
  /** What ends the comment that is open. */
  closer: string;
}

function comment(stream: StringStream, state: State): string {
  if (stream.skipTo(state.closer)) {
    stream.match(state.closer);
    state.closer = "";
  } else {
    stream.skipToEnd();
  }
  return "comment";
}

function word(stream: StringStream, pascal: boolean): string | null {
  const lower = stream.current().toLowerCase();
  const spelt = pascal ? lower : stream.current();
  if ((pascal ? PASCAL_KEYWORDS : C_KEYWORDS).has(spelt)) return "keyword";
  if (TYPES.has(spelt)) return "typeName";
  if (VALUES.has(lower)) return "number";
  // A process is as often called P as the operation is, but then it is seldom given a name as its argument.
  const called = stream.match(lower.length === 1 ? /^\s*\(\s*&?\p{L}[\p{L}\d_]+\s*[)[]/u : /^\s*[(;]/, false);
  return called && SYNCHRONISING.has(lower.replaceAll("_", "")) ? "macroName" : null;
}

function language(pascal: boolean) {
  const comments = Object.entries(pascal ? { "{": "}", "(*": "*)", "/*": "*/" } : { "/*": "*/" });
  const string = pascal ? /^('[^']*'?|"[^"]*"?)/ : /^('(\\.|[^'\\])*'?|"(\\.|[^"\\])*"?)/;
  const [opens, closes] = pascal
    ? [/\b(begin|repeat|cobegin|parbegin)\s*$/i, /^\s*(end|until|forever|coend|parend)\b/i]
    : [/\{\s*$/, /^\s*\}/];
  const indentation = indentService.of((context, at) => {
    const breaking = context.simulatedBreak === at;
    const above = breaking ? at : Math.max(context.state.doc.lineAt(at).from - 1, 0);
    const change = Number(opens.test(context.lineAt(above, -1).text)) - Number(closes.test(context.textAfterPos(at)));
    return Math.max(0, context.lineIndent(above, -1) + change * context.unit);
  });
  const tokens = StreamLanguage.define<State>({
    startState: () => ({ closer: "" }),
    token(stream, state) {
      state.closer ||= comments.find(([opener]) => stream.match(opener))?.[1] ?? "";
      if (state.closer) return comment(stream, state);
      if (stream.match(/^\/\/.*/)) return "comment";
      if (stream.match(string)) return "string";
      if (stream.match(/^\d+/)) return "number";
      if (stream.match(/^#\s*[a-z]+/)) return "keyword";
      if (stream.match(/^[\p{L}_][\p{L}\p{M}\d_]*/u)) return word(stream, pascal);
      stream.next();
      return null;
    },
    languageData: {
      commentTokens: pascal ? { block: { open: "{", close: "}" } } : { line: "//" },
      indentOnInput: pascal ? /^\s*(end|until|forever|coend|parend)[;. ]$/i : /^\s*\}$/,
    },
  });
  return [indentation, tokens];
}

export const C = language(false);
export const PASCAL = language(true);

export const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: "code-keyword" },
    { tag: tags.typeName, class: "code-type" },
    { tag: tags.macroName, class: "code-synchronising" },
    { tag: tags.number, class: "code-value" },
    { tag: tags.string, class: "code-string" },
    { tag: tags.comment, class: "code-comment" },
  ]),
);
