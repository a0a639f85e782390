import { currentRun, now } from "../page.js";

/** What the names of exported files start with. */
export function fileStem(): string {
  const words = (currentRun()?.lesson ?? now()?.title ?? "").toLowerCase().match(/[\p{L}\p{N}]+/gu);
  return words?.slice(0, 8).join("-") ?? "interleave";
}
