// What the lecturer has chosen. It is kept for the next class.
import { recall, remember } from "../../shared/storage.js";
import { PANELS, type Panel } from "../panels.js";

const KEY = "interleave-presenter";
const VERSION = 1;
export const SIZES = { least: 70, most: 150, step: 10 };

export interface Preferences {
  panels: Panel[];
  /** In percent of what suits the screen. */
  size: number;
  askFirst: boolean;
}

export function recallPreferences(): Preferences {
  let stored: Partial<Record<keyof Preferences | "version", unknown>> | null = null;
  try {
    stored = JSON.parse(recall(KEY) ?? "null");
  } catch {
    // The defaults stand in for what cannot be read.
  }
  const { panels, size, askFirst } = stored?.version === VERSION ? stored : {};
  return {
    panels: Array.isArray(panels) ? PANELS.filter((panel) => panels.includes(panel)) : ["scene", "narration", "code", "timeline"],
    size: typeof size === "number" ? allowedSize(size) : 100,
    askFirst: askFirst === true,
  };
}

export function rememberPreferences(preferences: Preferences): void {
  remember(KEY, JSON.stringify({ version: VERSION, ...preferences }));
}

export function allowedSize(size: number): number {
  return Math.min(Math.max(Math.round(size), SIZES.least), SIZES.most);
}
