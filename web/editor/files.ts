// Opening and saving files. The page's WebAssembly picks the encoding, by the command's own rules.
import { download } from "../shared/dom.js";
import type { Draft } from "./drafts.js";

const MAX_FILE_BYTES = 2 * 1024 * 1024;
const MAX_PROGRAM_BYTES = 256 * 1024;
export const BACI_FILE = /.\.(cm|pm)$/i;
const PASCAL_FC_FILE = /.\.pfc$/i;
export const LESSON_FILE = /.\.md$/i;

/** The settings that a file's name tells, as in the command. Both course tools wake any waiter. */
export function settingsFor(name: string): [name: string, value: string][] {
  const dialect = BACI_FILE.test(name) ? "baci" : PASCAL_FC_FILE.test(name) ? "pascal-fc" : undefined;
  return dialect ? [["semaphores", "any"], ["dialect", dialect]] : [];
}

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
  if (settingsFor(file.name).length) notes.push("Its semaphores wake any waiter, as in the course tools.");
  return { draft: { name: file.name, text }, notes };
}

/** The page runs lessons, so a bare program gets an empty one round it, with its name and its settings. */
export function lessonFor({ name, lesson }: Draft): string {
  if (lesson !== undefined) return lesson;
  const items = settingsFor(name).map(([setting, value]) => `- ${setting}: ${value}\n`).join("");
  const settings = items && `## Settings\n${items}`;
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
