// Unfinished attempts in local storage. docs/challenges.md gives the format.
import { forget, remember } from "../../shared/storage.js";
import type { Attempt, Challenge } from "./judge.js";
import { findRecord } from "./records.js";
import { isAttempt } from "./solution.js";

const VERSION = 1;
const PREFIX = "interleave-attempt:";

export class AttemptStore {
  /** What was stored when the challenge was opened. */
  readonly found: Attempt | undefined;
  /** There was only a record that is damaged, newer, or no run of this program. */
  readonly unreadable: boolean;
  private readonly key: string;

  constructor({ entry, file }: Challenge) {
    const { key, value } = findRecord(PREFIX + entry.id, ({ version, source, schedule, moment, answers }) => {
      const attempt = { source, schedule, moment, answers };
      if (version !== VERSION || !isAttempt(attempt)) return undefined;
      if (source !== undefined && entry.kind !== "repair") return undefined;
      window.wasmBindings.drive_open({ ...attempt, id: entry.id, file, dry: true });
      return attempt;
    });
    [this.key, this.found, this.unreadable] = [key, value, !value && key !== PREFIX + entry.id];
  }

  /** Returns whether it will outlast this visit. */
  keep(attempt: Attempt): boolean {
    return remember(this.key, JSON.stringify({ version: VERSION, ...attempt }));
  }

  clear(): void {
    forget(this.key);
  }
}
