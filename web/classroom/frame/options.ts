// The options of an embed, which follow `?` in its address. docs/embedding.md lists them.
import type { Run } from "../page.js";
import { PANELS, type Panel } from "../panels.js";

export interface Options {
  panels?: Panel[];
  theme?: "light" | "dark";
  /** The moment to start at. */
  step?: number;
  /** Counts from 1. */
  scenario?: number;
  settings?: string;
  autoplay: boolean;
  editable: boolean;
}

/** Throws a sentence. Options that it does not know are ignored. */
export function readOptions(query: string): Options {
  const given = new URLSearchParams(query);
  const among = <Word extends string>(name: string, word: string, words: readonly Word[]): Word => {
    if (!words.includes(word as Word)) throw `The option \`${name}\` can be ${words.join(", ")}, but not \`${word}\`.`;
    return word as Word;
  };
  const flag = (name: string): boolean => given.has(name) && ["1", "true"].includes(among(name, given.get(name) || "1", ["0", "1", "false", "true"]));
  const count = (name: string): number | undefined => {
    const text = given.get(name);
    if (text !== null && !/^[1-9]\d{0,8}$/.test(text)) throw `The option \`${name}\` is a whole number from 1, but not \`${text}\`.`;
    return text === null ? undefined : Number(text);
  };
  const words = (name: string): string[] | undefined => given.get(name)?.split(/[\s,]+/).filter(Boolean);
  const theme = among("theme", given.get("theme") ?? "auto", ["auto", "light", "dark"]);
  return {
    panels: words("panels")?.map((word) => among("panels", word, PANELS)),
    theme: theme === "auto" ? undefined : theme,
    step: count("step"),
    scenario: count("scenario"),
    settings: words("settings")?.join(" "),
    autoplay: flag("autoplay"),
    editable: flag("editable"),
  };
}

export function writeOptions({ panels, theme, step, autoplay, editable }: Options): string {
  const parts = [
    panels && panels.length < PANELS.length && `panels=${panels.join(",")}`,
    theme && `theme=${theme}`,
    step && `step=${step}`,
    autoplay && "autoplay=1",
    editable && "editable=1",
  ].filter(Boolean);
  return parts.length ? `?${parts.join("&")}` : "";
}

export function adjusted(run: Run, { step, scenario, settings }: Options): Run {
  return {
    ...run,
    moment: step ?? run.moment,
    scenario: scenario === undefined ? run.scenario : scenario - 1,
    settings: [run.settings, settings].filter(Boolean).join(" "),
  };
}
