// The names of downloads.
import { currentRun, now } from "./page.js";

const MAX_LETTERS = 60;

/** A name without its extension: the title's words, or else those of the lesson in view. */
export function fileStem(title = currentRun()?.lesson ?? now()?.title ?? ""): string {
  // A program's title is often the name of its own file.
  const words = title.toLowerCase().replace(/\.[a-z]+$/, "").match(/[\p{L}\p{N}]+/gu) ?? ["lesson"];
  return [...words.join("-")].slice(0, MAX_LETTERS).join("").replace(/-$/, "");
}
