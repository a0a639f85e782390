// What a link, an embed or a single file shows. It comes from strangers, so every field is checked here.
import { openChallenge } from "./challenge/main.js";
import { MAX_UNPACKED_BYTES, pack, unpack } from "./link.js";
import { type Run, currentRun, openRun } from "./page.js";

export type Subject = { challenge: string } | { run: Run };

/** Five for each moment that the page keeps. */
const MAX_MOVES = 100_000;
const MAX_SIZES = 64;

const isText = (value: unknown): boolean => typeof value === "string" && value.length <= MAX_UNPACKED_BYTES;
const isWhole = (value: unknown): boolean => Number.isInteger(value) && Math.abs(value as number) < 2 ** 31;
const isCount = (value: unknown): boolean => isWhole(value) && (value as number) >= 0;
const FIELDS: Record<keyof Run, (value: unknown) => boolean> = {
  lesson: isText,
  file: isText,
  name: isText,
  source: isText,
  style: (value) => value === "c" || value === "pascal",
  settings: isText,
  sizes: (value) => Array.isArray(value) && value.length <= MAX_SIZES && value.every(isWhole),
  scenario: isCount,
  schedule: (value) => isText(value) && (value as string).split(/[\s|]+/).length <= MAX_MOVES,
  loop: (value) => Array.isArray(value) && value.length === 2 && value.every(isCount),
  ending: isText,
  moment: isCount,
};

/** Throws a sentence. Fields that it does not know are dropped. */
export function checkedRun(fields: Record<string, unknown>): Run {
  const run: Record<string, unknown> = {};
  for (const [name, isSound] of Object.entries(FIELDS)) {
    if (fields[name] === undefined) continue;
    if (!isSound(fields[name])) throw `This cannot be shown: its \`${name}\` is of the wrong kind, or too large.`;
    run[name] = fields[name];
  }
  // A stranger's file must not pass for a built-in lesson.
  if ("file" in run) delete run.lesson;
  if (!("lesson" in run || "file" in run || "source" in run)) throw "This cannot be shown: it has no program.";
  return run;
}

export function currentSubject(): Subject | undefined {
  const challenge = /^#\/*challenge\/([\w-]+)/.exec(location.hash)?.[1];
  if (challenge) return { challenge };
  const run = currentRun();
  return run && { run };
}

/** What follows `#/` or `#/embed/` in its address. */
export async function pathOf(subject: Subject): Promise<string> {
  return "challenge" in subject ? `challenge/${subject.challenge}` : `run/${await pack(subject.run)}`;
}

/** Reads `run/PACKED`, `challenge/ID` or a lesson's id. Rejects with a sentence. */
export async function subjectAt(path: string): Promise<Subject> {
  const [, kind, rest] = /^(run|challenges?)(?:\/(.*))?$/s.exec(path) ?? [];
  if (kind === "run") return { run: checkedRun(await unpack(rest ?? "")) };
  return kind ? { challenge: rest ?? "" } : { run: { lesson: path } };
}

export function open(subject: Subject): Promise<void> {
  return "challenge" in subject ? openChallenge(subject.challenge) : openRun(subject.run);
}
