// What the page's WebAssembly (src/editor) and the editor say to each other.

/** What is on the screen. The page tells it after every drawing. */
interface Shown {
  /** A lesson's id, or `program`. */
  id: string;
  /** Changes when a lesson is loaded, even the same one again. */
  visit: number;
  /** The text of the program in view. */
  source: string;
  /** The lesson's own text, which is empty for a user's program. */
  original: string;
  edited: boolean;
  /** The editor is open. */
  editing: boolean;
}

/** Offsets count UTF-8 bytes. */
type RawEdit = [start: number, end: number, text: string];
type RawProblem = [severity: "error" | "warning" | "note", at: RawEdit, hint: string, fix: string, edits: RawEdit[]];

interface Bridge {
  /** Starts afresh from a lesson's file, as the user's own program. Returns its code, or throws the reason why not. */
  begin_program(file: string): string;
  /** Has the page follow the text if it compiles. */
  run_text(text: string): [runs: boolean, pascal: boolean, problems: RawProblem[]];
  mark_line(text: string, line: number, critical: boolean): string | undefined;
  encoding_of(bytes: Uint8Array): string;
  /** Throws the reason if it is not text. */
  normalise(text: string): string;
  show_editor(open: boolean): void;
}

interface Window {
  /** Trunk puts the exports here. */
  wasmBindings: Bridge;
  followEditor(...shown: [id: string, visit: number, source: string, original: string, edited: boolean, editing: boolean]): void;
}
