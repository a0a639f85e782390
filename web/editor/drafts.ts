// Drafts in local storage: one for each lesson and one for the user's own program, and those that were set aside.
// docs/editor.md gives the format.
import { isFramed } from "../shared/frame.js";
import { forget, storedKeys } from "../shared/storage.js";
import { BACI_FILE } from "./files.js";

const VERSION = 1;
const CURRENT = "interleave-draft:";
const EARLIER = "interleave-earlier:";

export interface Draft {
  text: string;
  /** The file's name, or the lesson's id. */
  name: string;
  /** The lesson file that the program was opened from. */
  lesson?: string;
  /** The fingerprint of the shared program that it is an edit of. */
  origin?: string;
  /** It was stored before locks followed the program, and keeps first-come ones. */
  keepsFifo?: boolean;
}

export interface Earlier extends Draft {
  key: string;
  saved: Date;
}

/** What storage would not take. It lasts for this visit. */
const unstored = new Map<string, string>();
/** Each draft as this tab last saw it. */
const seen = new Map<string, string | null>();

/** An embedded page or a single file shares storage with others, whose drafts are none of its business. */
const framed = isFramed();

function get(key: string): string | null {
  if (framed) return unstored.get(key) ?? null;
  try {
    return unstored.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** Returns what went wrong, if anything did. */
function put(key: string, value: string): string | undefined {
  if (framed) return void unstored.set(key, value);
  try {
    localStorage.setItem(key, value);
    unstored.delete(key);
    return undefined;
  } catch (error) {
    unstored.set(key, value);
    const full = error instanceof DOMException && error.name === "QuotaExceededError";
    const cause = full ? "The browser's storage is full" : "The browser refuses storage";
    return `${cause}, so your changes last only until this page is closed. Save keeps them in a file.`;
  }
}

export function remove(key: string): void {
  unstored.delete(key);
  if (!framed) forget(key);
}

/** Whether the program, left to itself, gets other locks than first-come ones. */
function asksForAnyLocks({ name, text }: Draft): boolean {
  return text.includes("pthread_") || BACI_FILE.test(name) || /\b(binarysem|initialsem|waitc|signalc)\b/i.test(text);
}

function encode(draft: Draft): string {
  const { name, text, lesson, origin, keepsFifo } = draft;
  const locks = asksForAnyLocks(draft) && !keepsFifo ? "auto" : undefined;
  return JSON.stringify({ version: VERSION, name, text, lesson, origin, locks, saved: new Date().toISOString() });
}

function decode(stored: string): (Draft & { saved: Date }) | "newer" | "damaged" {
  try {
    const { version, name, text, lesson, origin, locks, saved } = JSON.parse(stored);
    if (version > VERSION) return "newer";
    const sound = version === VERSION && [name, text, lesson ?? "", origin ?? ""].every((field) => typeof field === "string");
    if (!sound) return "damaged";
    const keepsFifo = locks !== "auto" && asksForAnyLocks({ name, text });
    return { name, text, lesson: lesson ?? undefined, origin: origin ?? undefined, keepsFifo, saved: new Date(saved) };
  } catch {
    return "damaged";
  }
}

/** A draft that cannot be read is left as it is, and the next key along takes its place. */
function find(id: string): { key: string; draft?: Draft; trouble?: string } {
  let trouble;
  for (let key = CURRENT + id; ; key += "+") {
    const stored = get(key);
    const draft = stored === null ? undefined : decode(stored);
    if (typeof draft !== "string") return { key, draft, trouble };
    const cause = draft === "newer" ? "is from a newer version of Interleave" : "is damaged";
    trouble = `A stored draft ${cause}, and cannot be read. It has been left untouched, under \`${key}\`.`;
  }
}

export function load(id: string): { draft?: Draft; trouble?: string } {
  const found = find(id);
  seen.set(id, get(found.key));
  return found;
}

/** Makes the next `store` set aside whatever is stored now. */
export function disown(id: string): void {
  seen.delete(id);
}

/** Stores the draft, or with none removes it. Returns what went wrong, if anything did. */
export function store(id: string, draft?: Draft): string | undefined {
  const { key, draft: before } = find(id);
  const foreign = before && get(key) !== seen.get(id);
  if (foreign && !draft) return undefined;
  if (foreign && before.text !== draft?.text) setAside(before);
  // While a draft that was set aside is in memory only, storage holds the one copy that would outlast a reload.
  const waiting = [...unstored].filter(([other]) => other.startsWith(EARLIER));
  let trouble = waiting.map(([other, value]) => put(other, value)).find(Boolean);
  if (trouble && draft) unstored.set(key, encode(draft));
  else if (trouble) unstored.delete(key);
  else if (draft) trouble = put(key, encode(draft));
  else remove(key);
  seen.set(id, get(key));
  return trouble;
}

/** Adds the draft to the earlier ones. Returns what went wrong, if anything did. */
export function setAside(draft: Draft): string | undefined {
  if (earlier().some(({ name, text, origin }) => name === draft.name && text === draft.text && origin === (draft.origin ?? origin))) return undefined;
  let time = Date.now();
  while (get(EARLIER + time) !== null) time++;
  return put(EARLIER + time, encode(draft));
}

/** The newest first. */
export function earlier(): Earlier[] {
  const keys = new Set([...unstored.keys(), ...(framed ? [] : storedKeys())]);
  const newestFirst = [...keys].filter((key) => key.startsWith(EARLIER)).sort().reverse();
  return newestFirst.flatMap((key) => {
    const draft = decode(get(key) ?? "");
    return typeof draft === "string" ? [] : [{ ...draft, key }];
  });
}
