// What the page's WebAssembly (src/editor, src/host) and the scripts say to each other.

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
  /** Goes on with the user's own lesson file, which has another program. Throws the reason if it cannot be read. */
  drive_revision(file: string): void;
  /** The file's scenarios that cannot be played. Throws the reason if it cannot be read. */
  describe_unplayable(file: string): [name: string, reason: string][];
  /** The value of a constant that the program sets to a plain number. */
  describe_constant(text: string, name: string): number | undefined;
  /** Has the page follow the text if it compiles. */
  run_text(text: string): [runs: boolean, pascal: boolean, problems: RawProblem[]];
  mark_line(text: string, line: number, critical: boolean): string | undefined;
  encoding_of(bytes: Uint8Array): string;
  /** Throws the reason if it is not text. */
  normalise(text: string): string;
  show_editor(open: boolean): void;
  describe_run(): DescribedRun | undefined;
  describe_moment(): DescribedMoment | undefined;
  describe_untouched_lesson(): string | undefined;
  describe_table(): string[][] | undefined;
  describe_lesson(): DescribedLesson | undefined;
  /** Throws the reason if the run cannot be shown. With `dry`, that is all it does. */
  drive_open(run: { id: string; file: string; concealed?: boolean; dry?: boolean }): void;
  drive_page(order: string, text: string): void;
}

interface DescribedRun {
  id: string;
  title: string;
  /** The lesson is a built-in one. */
  listed: boolean;
  /** The lesson is only a wrapper round a user's program. */
  bare: boolean;
  edited: boolean;
  file: string;
  source: string;
  pascal: boolean;
  ending?: string;
  settings: string;
  sizes: number[];
  scenario?: number;
  schedule?: string;
  loop?: number[];
  moment?: number;
}

interface DescribedMoment {
  title: string;
  moment: number;
  last: number;
  playing: boolean;
  hasNext: boolean;
  /** The moves of this moment, as a schedule writes them. */
  steps: string[];
  narration: string;
  alarms: { kind: "error" | "exclusion" | "invariant" | "deadlock"; title: string; message: string }[];
  /** The moves that are possible now. */
  movers: string[];
  /** The moves of the next moment, if the run has one. */
  next: string[];
  /** Why the last order did nothing. */
  notice?: string;
  processes: string[];
}

interface DescribedLesson {
  title: string;
  chapter: string;
  summary: string;
  prose: string;
  /** The sections for the program, its settings and its scene. */
  program: string;
  /** The sections for the claims and the other scenarios. */
  others: string;
  /** An edit has cost the lesson its scenarios. */
  dropped: boolean;
  /** The name of the scenario that the run is. */
  scenario?: string;
  /** From M1, for up to 2,000 moments: the moves, and the scenario's comment or else the narration. */
  story: [moves: string, comment: string][];
}

interface CheckerMessage {
  kind: "progress" | "answer" | "failure";
  body?: unknown;
  /** Why the checker refused a request. A failure without a reason has ended the checker. */
  reason?: string;
  /** What to tell the user about a failure. */
  sentence: string;
}

interface CheckerLine {
  send(request: string): void;
  close(): void;
}

/** A worker, or what stands in for one. */
interface Port {
  onmessage: ((event: MessageEvent) => void) | null;
  onerror: ((event: ErrorEvent) => void) | null;
  postMessage(message: unknown): void;
  terminate(): void;
}

interface Window {
  wasmBindings: Bridge;
  pageDrawn(): void;
  fetchLesson(id: string, then: (found: boolean, fileOrReason: string) => void): void;
  openChecker(hear: (message: CheckerMessage) => void): CheckerLine;
  checkerInPage(): Port;
  openFiles(files: File[]): void;
  followEditor(...shown: [id: string, visit: number, source: string, original: string, edited: boolean, editing: boolean]): void;
}
