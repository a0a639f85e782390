// The playground, as the classroom's scripts see it.
import { request } from "../shared/files.js";

/** A run, with enough round it to show it again. Whatever is left out stays as the lesson has it. */
export interface Run {
  /** A built-in lesson's id. */
  lesson?: string;
  /** Or a lesson file's text. With neither, the run is of a bare program. */
  file?: string;
  /** The name of a bare program. */
  name?: string;
  /** The program as it is shown. */
  source?: string;
  style?: "c" | "pascal";
  /** Words such as `semaphores=busy`. */
  settings?: string;
  sizes?: number[];
  /** The index of one of the lesson's scenarios. */
  scenario?: number;
  /** The whole run, with its future. */
  schedule?: string;
  /** The first moment and the length of a loop that repeats for ever. */
  loop?: number[];
  /** The comment on the last moment, or on the end of the loop's first round. */
  ending?: string;
  /** The cursor, from 1. */
  moment?: number;
}

export type Moment = NonNullable<ReturnType<Bridge["describe_moment"]>>;
export type Order = "next" | "back" | "reset" | "play" | "pause" | "edit" | "close-editor";

/** The id of whatever is neither a built-in lesson nor the user's own program. */
const LINKED = "linked";
const LESSON_ID = /^[a-z0-9-]{1,80}$/;
const page = window.wasmBindings;

/** It has no schedule once the page has dropped the run's beginning. */
export function currentRun(): (Run & { source: string; settings: string }) | undefined {
  const shown = page.describe_run();
  if (!shown) return undefined;
  const { id, title, listed, bare, edited, file, pascal, ...run } = shown;
  if (bare) return { name: title, ...run };
  return listed ? { lesson: id, style: edited ? undefined : pascal ? "pascal" : "c", ...run } : { file, ...run };
}

/** The id of the built-in lesson in view, if the run is still just as that lesson opens. */
export function untouchedLesson(): string | undefined {
  return page.describe_untouched_lesson();
}

/** The file of the lesson in view, as it was before any editing. */
export function currentFile(): string | undefined {
  return page.describe_run()?.file;
}

export function now(): Moment | undefined {
  return page.describe_moment();
}

/** The headings, and then up to 2,000 rows. */
export function tableRows(): string[][] {
  return page.describe_table() ?? [];
}

/** Counts what has been asked for, so that an answer which comes late cannot replace a newer one. */
let requests = 0;
addEventListener("hashchange", () => requests++);

/** `concealed` hides whatever would give the verdicts away, and `id` is the key of the editor's draft. */
export async function openRun(run: Run, options: { concealed?: boolean; id?: string } = {}): Promise<void> {
  const turn = ++requests;
  const file = run.file ?? (await builtIn(run)) ?? wrapper(run.name ?? run.lesson ?? "A program");
  if (turn !== requests) return;
  try {
    page.drive_open({ ...run, file, concealed: options.concealed, id: options.id ?? run.lesson ?? LINKED });
  } catch (reason) {
    throw typeof reason === "string" ? `This cannot be shown: ${reason}.` : reason;
  }
  await drawn();
}

async function builtIn({ lesson, source }: Run): Promise<string | undefined> {
  if (lesson === undefined) return undefined;
  try {
    if (!LESSON_ID.test(lesson)) throw "no lesson has such a name";
    return await (await request(`lessons/${lesson}.md`)).text();
  } catch (reason) {
    // A run that brings its program can do without the lesson.
    if (source !== undefined) return undefined;
    throw `The lesson \`${lesson}\` could not be loaded: ${reason}.`;
  }
}

function wrapper(name: string): string {
  const title = name.replace(/\s+/g, " ").trim() || "A program";
  const prose = "Step this program's processes, or read the verdicts on every interleaving.";
  return `# ${title}\n- format: 1\n\n${prose}\n\n## Program\n\`\`\`\n...\n\`\`\`\n`;
}

export function command(order: Order): void {
  if (order === "edit" || order === "close-editor") page.show_editor(order === "edit");
  else page.drive_page(order, "");
}

export function go(moment: number): void {
  page.drive_page("go", String(moment));
}

/** Makes the moves, from the cursor. If one is impossible, the page makes none and says why. */
export function travel(schedule: string): void {
  page.drive_page("travel", schedule);
}

export function hint(process: string | undefined): void {
  page.drive_page("hint", process ?? "");
}

export function reveal(): void {
  page.drive_page("reveal", "");
}

/** Shows the list of lessons, under this sentence. */
export function refuse(sentence: string): void {
  page.drive_page("refuse", sentence);
}

/** Returns the way to stop listening. */
export function onDrawn(listener: () => void): () => void {
  addEventListener("interleave-drawn", listener);
  return () => removeEventListener("interleave-drawn", listener);
}

/** Resolves once the page has drawn what it was last told. */
export function drawn(): Promise<unknown> {
  return new Promise((resolve) => addEventListener("interleave-drawn", resolve, { once: true }));
}

/** At the top of the right-hand column. The page makes a new one on each screen. */
export function asideSlot(): HTMLElement | null {
  return document.querySelector(".aside-slot");
}

/** Shows the top bar over an empty page. */
export async function pageSlot(): Promise<HTMLElement> {
  page.drive_page("slot", "");
  await drawn();
  return document.querySelector<HTMLElement>(".page-slot") ?? Promise.reject("The page has moved on.");
}
