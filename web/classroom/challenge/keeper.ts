// Keeps an attempt as it changes, brings it back on the next visit, and offers a fresh start.
import { load } from "../../editor/drafts.js";
import { button, element } from "../../shared/dom.js";
import { isFramed } from "../../shared/frame.js";
import { type Run, command, go, travel } from "../page.js";
import { AttemptStore } from "./attempts.js";
import type { Attempt, Challenge } from "./judge.js";
import { answersOn, fillIn } from "./questions.js";

/** The set-up's answers, with which a schedule starts. */
const START = /^(init:\S+ ?)*/;
/** An attempt with nothing in it, in JSON. */
const FRESH = "{}";

export class Keeper {
  readonly view = element("div", { class: "challenge-resumed", role: "status", "aria-label": "Earlier attempt" });
  /** The page's and the editor's name for the challenge. */
  readonly id: string;
  private readonly words = element("p");
  private readonly offer = button("Start afresh", () => (this.undone ? this.bringBack(this.undone) : this.startAfresh()));
  /** A frame shares storage with others, and a solved challenge has no more to keep. */
  private store: AttemptStore | undefined;
  /** In JSON. Only a change is stored, so that merely looking undoes nothing of another tab's. */
  private seen = FRESH;
  /** What a fresh start put away, until another attempt is begun. */
  private undone: Attempt | undefined;
  private warned = false;

  constructor(
    private readonly challenge: Challenge,
    private readonly form: HTMLFormElement | undefined,
  ) {
    this.id = `challenge-${challenge.entry.id}`;
    this.store = isFramed() ? undefined : new AttemptStore(challenge);
  }

  /** What to open. The moves come later, or they would become a script that Reset keeps. */
  opening(): Run {
    const { source, schedule } = this.store?.found ?? {};
    return { file: this.challenge.file, source, schedule: START.exec(schedule ?? "")?.[0] || undefined };
  }

  /** Called once the opening is drawn. */
  resume(): void {
    if (!this.store) return;
    if (this.store.found || load(this.id).draft) this.bringBack(this.store.found ?? {});
    else if (this.store.unreadable) this.say("Your earlier attempt cannot be read, so this is a fresh start.");
  }

  /** Called after every drawing, and every answer. */
  follow(): void {
    const attempt = this.store && this.attempt();
    const seen = JSON.stringify(attempt);
    if (!attempt || seen === this.seen) return;
    this.seen = seen;
    if (seen === FRESH) return this.store?.clear();
    if (this.undone) this.say("This is a new attempt.", "Start afresh");
    this.undone = undefined;
    if (this.store?.keep(attempt) || this.warned) return;
    this.warned = true;
    this.say("The browser will not store this attempt, so it lasts only until the page is closed.", "Start afresh");
  }

  finish(): void {
    this.store?.clear();
    this.store = undefined;
  }

  /** Only what differs from a fresh start. None if the page has moved on, or has dropped the run's beginning. */
  private attempt(): Attempt | undefined {
    const run = window.wasmBindings.describe_run();
    if (run?.id !== this.id || run.schedule === undefined) return undefined;
    const answers = this.form ? answersOn(this.form) : {};
    return {
      source: run.edited ? run.source : undefined,
      ...(run.schedule.trim() ? { schedule: run.schedule, moment: run.moment } : {}),
      answers: Object.keys(answers).length ? answers : undefined,
    };
  }

  private bringBack({ schedule, moment, answers }: Attempt): void {
    this.undone = undefined;
    this.say("Your earlier attempt is back.", "Start afresh");
    if (schedule) travel(schedule);
    if (moment) go(moment);
    if (this.form) fillIn(this.form, answers ?? {});
  }

  private startAfresh(): void {
    const before = this.seen === FRESH ? undefined : this.attempt();
    command("reset");
    if (this.form) fillIn(this.form, {});
    if (this.challenge.entry.kind !== "repair") {
      this.undone = before;
      return this.say("You have started afresh.", before && "Bring it back");
    }
    // The editor sets the code aside, and offers the way back.
    command("edit");
    dispatchEvent(new Event("interleave-restore"));
    this.say("You have started afresh.");
  }

  private say(words: string, offer?: string): void {
    this.words.textContent = words;
    Object.assign(this.offer, { textContent: offer ?? "", hidden: !offer });
    // The button stays where it is, and so keeps the focus.
    if (!this.view.firstChild) this.view.append(this.words, this.offer);
  }
}
