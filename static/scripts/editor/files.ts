// Opening and saving files. The page's WebAssembly picks the encoding, by the command's own rules.
import { download } from "../shared/dom.js";
import type { Draft } from "./drafts.js";

const MAX_FILE_BYTES = 2 * 1024 * 1024;
const MAX_PROGRAM_BYTES = 256 * 1024;
/** The course tools that use these extensions wake any waiter. */
export const COURSE_FILE = /.\.(cm|pm|pfc)$/i;
export const LESSON_FILE = /.\.md$/i;

export interface Opened {
  draft: Draft;
  notes: string[];
}

/** Throws the reason, as a string, if the file is no program. A lesson file's `text` is left for its reader to fill. */
export async function read(file: File): Promise<Opened> {
  if (file.size > MAX_FILE_BYTES) throw "this file has over 2 MB, and the limit for a program is 256 KB";
  const buffer = await file.arrayBuffer().catch(() => undefined);
  if (!buffer) throw "this file cannot be read";
  const bytes = new Uint8Array(buffer);
  const encoding = window.wasmBindings.encoding_of(bytes);
  const text = window.wasmBindings.normalise(new TextDecoder(encoding).decode(bytes));
  const notes = encoding.startsWith("UTF") ? [] : [`This is not UTF-8, so it was read as ${encoding}.`];
  if (LESSON_FILE.test(file.name)) return { draft: { name: file.name, text: "", lesson: text }, notes };
  const size = new Blob([text]).size;
  if (size > MAX_PROGRAM_BYTES) throw `the program has ${Math.ceil(size / 1024)} KB, and the limit is 256 KB`;
  if (COURSE_FILE.test(file.name)) notes.push("Its semaphores wake any waiter, as in the course tools.");
  return { draft: { name: file.name, text }, notes };
}

/** The page runs lessons, so a bare program gets an empty one round it, with its name and its settings. */
export function lessonFor({ name, lesson }: Draft): string {
  if (lesson !== undefined) return lesson;
  const settings = COURSE_FILE.test(name) ? "## Settings\n- semaphores: any\n" : "";
  return `# ${name.replace(/\s+/g, " ").trim() || "Program"}
- format: 1
- chapter: Your programs
- summary: Your own program. It stays in this browser.

This is your own program. Step its processes, or read the verdicts on every interleaving.

## Program
\`\`\`
...
\`\`\`
${settings}`;
}

export function save({ name, text }: Draft, pascal: boolean): void {
  const stem = name.replace(/\.md$/i, "");
  const named = /.\.\w+$/.test(stem) ? stem : `${stem}.${pascal ? "pas" : "c"}`;
  download(named, new Blob([text], { type: "application/octet-stream" }));
}
