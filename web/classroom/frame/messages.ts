// What a frame and the page that holds it say to each other. docs/embedding.md has the protocol.
import { read, settingsFor } from "../../editor/files.js";
import type { FrameMessage, State } from "../../element/protocol.js";
import { type Moment, type Run, command, drawn, go, now, onDrawn, travel } from "../page.js";
import { type Subject, checkedRun } from "../subject.js";

const MAX_MOVES_TEXT = 10_000;

/** The moment that the host last heard of. */
let told: Moment | undefined;

/** Nothing in these messages is private, and any site may embed the page. */
export function post(message: FrameMessage): void {
  if (parent !== window) parent.postMessage({ source: "interleave", ...message }, "*");
}

function stateOf({ moment, last, playing, steps, movers, narration, processes }: Moment): State {
  return { moment, last, playing, moves: steps, movers, narration, processes };
}

/** Tells the host that something new is shown, and from then on what happens in it. */
export function announce(): void {
  told = now();
  if (told) post({ type: "ready", state: stateOf(told) });
  else post({ type: "error", message: "The program has errors, which the frame shows." });
}

function report(): void {
  const [before, present] = [told, now()];
  if (!before || !present) return;
  told = present;
  const state = stateOf(present);
  if (present.moment !== before.moment || String(present.steps) !== String(before.steps)) post({ type: "step", state });
  else if (present.playing !== before.playing) post({ type: "state", state });
  for (const { kind, message } of present.alarms) {
    if (before.alarms.every((known) => known.kind !== kind)) post({ type: "violation", kind, message, state });
  }
}

async function runIn(file: unknown, title: unknown): Promise<Run> {
  if (!(file instanceof File)) throw "There is no file to open.";
  const { draft } = await read(file).catch((reason: unknown) => Promise.reject(`${file.name} was not opened: ${reason}.`));
  // An address need not end in .md. No program starts like a lesson, since `#define` has no space.
  if (draft.lesson !== undefined || /^\s*# .*\n\s*- \w+:/.test(draft.text)) return { file: draft.lesson ?? draft.text };
  const settings = ["locks=auto", ...settingsFor(file.name).map((pair) => pair.join("="))].join(" ");
  return checkedRun({ source: draft.text, name: title || file.name, settings });
}

/** Rejects with a sentence. */
async function carryOut(order: Record<string, unknown>, show: (subject: Subject) => Promise<void>): Promise<void> {
  const { command: name, moment, moves } = order;
  if (name === "load" || name === "open") {
    const run = name === "load" ? checkedRun(order) : await runIn(order.file, order.name);
    told = undefined;
    return show({ run });
  }
  if (!now()) throw "No program is running.";
  if (name === "next" || name === "back" || name === "reset" || name === "play" || name === "pause") command(name);
  else if (name === "go" && Number.isSafeInteger(moment) && (moment as number) > 0) go(Math.min(moment as number, 2 ** 31));
  else if (name === "go") throw "A moment is a whole number from 1.";
  else if (name === "step" && typeof moves === "string" && moves.length <= MAX_MOVES_TEXT) travel(moves);
  else throw name === "step" ? "A step needs a process's name, or a short schedule." : "There is no such command.";
  await drawn();
  const refusal = name === "step" && now()?.notice;
  if (refusal) throw `This step was not made: ${refusal}.`;
}

export function obeyHost(show: (subject: Subject) => Promise<void>): void {
  let queue = Promise.resolve();
  onDrawn(report);
  addEventListener("interleave-solved", (event) => post({ type: "solved", ...(event as CustomEvent<{ challenge: string; link: string }>).detail }));
  addEventListener("message", ({ source, data }) => {
    if (source !== parent || parent === window || data?.target !== "interleave") return;
    const id = Number.isSafeInteger(data.id) ? (data.id as number) : undefined;
    queue = queue
      .then(() => carryOut(data, show))
      .then(
        () => {
          const present = now();
          post({ type: "reply", id, state: present && stateOf(present) });
        },
        (reason: unknown) => post({ type: "reply", id, error: String(reason) }),
      );
  });
}
