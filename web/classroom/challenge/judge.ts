// What the checker knows of the challenges. worker/src/challenge.rs is the other end.
import { Desk } from "../desk.js";

export type Kind = "exclusion" | "deadlock" | "starve" | "value" | "table" | "predict" | "repair";

export interface Entry {
  id: string;
  title: string;
  chapter: string;
  summary: string;
  kind: Kind;
  /** From 1 to 5. */
  difficulty: number;
}

export interface Challenge {
  entry: Entry;
  /** The lesson file that the playground opens. */
  file: string;
  background: string;
  goal: string;
  rules: string[];
  moral: string;
  lesson: { id: string; title: string } | null;
  table: { headings: string[]; rows: string[][] } | null;
  questions: { key: string; title: string; claim: string }[] | null;
}

export interface Attempt {
  source?: string;
  schedule?: string;
  moment?: number;
  answers?: Record<string, boolean>;
}

export interface Judgement {
  mood: "underway" | "astray" | "solved";
  status: string;
  solution?: Attempt | null;
  /** How many of a table's rows the run has. */
  rows?: number;
}

export interface Hint {
  text: string;
  offer?:
    | { kind: "back"; moment: number }
    | { kind: "move"; process: string | null }
    | { kind: "run"; schedule: string }
    | { kind: "lesson"; id: string }
    | null;
}

const desk = new Desk();
let unanswered = 0;
let entries: Entry[] | undefined;

/** Rejects with a sentence. */
async function ask<Answer>(order: object): Promise<Answer> {
  unanswered++;
  try {
    return await desk.ask<Answer>({ kind: "challenge", order });
  } finally {
    unanswered--;
  }
}

export const listChallenges = async (): Promise<Entry[]> => (entries ??= await ask<Entry[]>({ ask: "list" }));
export const describe = (id: string): Promise<Challenge> => ask({ ask: "describe", id });
export const judge = (id: string, attempt: Attempt): Promise<Judgement> => ask({ ask: "judge", id, attempt });
export const hintsFor = (id: string, attempt: Attempt): Promise<Hint[]> => ask({ ask: "hints", id, attempt });

/** Whatever has been asked is never answered, and holds nothing up. */
export function abandonQuestions(): void {
  if (unanswered) desk.close();
  unanswered = 0;
}
