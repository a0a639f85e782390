// The challenges' addresses: the list, a challenge to solve, and a solution to look at. docs/challenges.md has more.
import styles from "../../../styles/challenge.css";
import { adopt } from "../../shared/dom.js";
import { isFramed } from "../../shared/frame.js";
import { asideSlot, command, onDrawn, openRun, pageSlot } from "../page.js";
import { type Challenge, abandonQuestions, describe, listChallenges } from "./judge.js";
import { challengeList } from "./list.js";
import { Play } from "./play.js";
import { review } from "./review.js";

const root = document.documentElement;
/** Past the end of any run. */
const LAST_MOMENT = 2 ** 30;

/** It is aborted when the page moves on. */
let visit = new AbortController();

adopt(styles);

export function leaveChallenge(): void {
  visit.abort();
  abandonQuestions();
}

/** The path is empty, `ID` or `ID/PACKED`. Rejects with a sentence. */
export async function openChallenge(path: string): Promise<void> {
  leaveChallenge();
  const { signal } = (visit = new AbortController());
  const [id, ...packed] = path.split("/");
  if (!path) return showList(signal);
  const challenge = await describe(id);
  if (!signal.aborted) return packed.length ? showSolution(challenge, packed.join("/"), signal) : play(challenge, signal);
}

async function showList(signal: AbortSignal): Promise<void> {
  const entries = await listChallenges();
  const slot = signal.aborted ? undefined : await pageSlot();
  if (!slot || signal.aborted) return;
  slot.replaceChildren(challengeList(entries));
  beginAt(slot);
}

async function play(challenge: Challenge, signal: AbortSignal): Promise<void> {
  const game = new Play(challenge, await listChallenges());
  if (!signal.aborted) await openRun(game.keeper.opening(), { concealed: true, id: game.keeper.id });
  if (signal.aborted) return;
  game.keeper.resume();
  mount(challenge, [game.card, game.standing.view], signal, () => game.follow());
  signal.addEventListener("abort", () => game.end());
}

async function showSolution(challenge: Challenge, packed: string, signal: AbortSignal): Promise<void> {
  const { solution, parts } = await review(challenge, packed);
  if (!signal.aborted) await openRun({ file: challenge.file, source: solution.source, schedule: solution.schedule, moment: LAST_MOMENT });
  if (!signal.aborted) mount(challenge, parts, signal);
}

/** Keeps the parts beside the playground until the visit ends. */
function mount({ entry }: Challenge, parts: HTMLElement[], signal: AbortSignal, follow?: () => void): void {
  const draw = (): void => {
    const slot = asideSlot();
    if (parts[0].parentNode !== slot) slot?.replaceChildren(...parts);
    follow?.();
  };
  const stopDrawing = onDrawn(draw);
  signal.addEventListener("abort", () => {
    stopDrawing();
    for (const part of parts) part.remove();
    delete root.dataset.challenge;
  });
  root.dataset.challenge = entry.kind;
  if (entry.kind === "repair") command("edit");
  draw();
  beginAt(parts[0]);
}

/** Someone who listens, or uses the keyboard, starts at the heading. */
function beginAt(part: HTMLElement): void {
  if (isFramed()) return;
  part.querySelector("h2")?.focus({ preventScroll: true });
  scrollTo(0, 0);
}
