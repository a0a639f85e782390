// A student at work on a challenge: follows the playground, has each attempt judged, and keeps the solution.
import { button, element } from "../../shared/dom.js";
import { isFramed } from "../../shared/frame.js";
import { currentRun, now, reveal } from "../page.js";
import { brief, markRows } from "./brief.js";
import { Hints } from "./hints.js";
import { type Attempt, type Challenge, type Entry, type Judgement, abandonQuestions, hintsFor, judge } from "./judge.js";
import { Keeper } from "./keeper.js";
import { keepSolution, keptSolution, nextToSolve } from "./progress.js";
import { answersOn, questionForm } from "./questions.js";
import { packSolution, solutionLink } from "./solution.js";
import { Standing, linkToHandIn, moral } from "./standing.js";

/** A judgement that is no longer wanted gets this long to end, before its checker is replaced. */
const PATIENCE_MILLISECONDS = 1000;

export class Play {
  readonly card: HTMLElement;
  readonly standing = new Standing();
  readonly keeper: Keeper;
  private readonly id: string;
  private readonly form: HTMLFormElement | undefined;
  private readonly hints = new Hints(() => this.fetchHints());
  /** The attempt as it was last seen, in JSON. */
  private seen = "";
  /** When the judge was asked, while it has not answered. */
  private askedAt: number | undefined;
  private settings: string | undefined;
  private solved = false;
  private ended = false;

  constructor(
    private readonly challenge: Challenge,
    private readonly all: Entry[],
  ) {
    this.id = challenge.entry.id;
    this.card = brief(challenge, keptSolution(this.id) !== undefined);
    this.standing.row.append(this.hints.button);
    this.standing.view.append(this.hints.view);
    this.form = challenge.questions ? questionForm(challenge.questions) : undefined;
    this.keeper = new Keeper(challenge, this.form);
    this.card.firstElementChild?.after(this.keeper.view);
    if (!this.form) return;
    this.card.append(this.form);
    this.form.onchange = () => this.follow();
    const check = button("Check answers", () => void this.submit());
    check.className = "primary";
    this.standing.row.append(check);
  }

  end(): void {
    this.ended = true;
    this.hints.forget();
  }

  /** Called after every drawing. */
  follow(): void {
    this.keeper.follow();
    // A repair can be improved, and then deserves a new link.
    if (this.solved && this.challenge.entry.kind !== "repair") return;
    const attempt = this.attempt();
    const seen = JSON.stringify(attempt);
    if (seen === this.seen) return;
    this.seen = seen;
    this.hints.forget();
    if (typeof attempt === "string") return this.report({ mood: "astray", status: attempt });
    if (!attempt.answers) return void this.submit();
    const [given, asked] = [Object.keys(attempt.answers).length, this.challenge.questions?.length];
    this.report({ mood: "underway", status: given === asked ? "Now check your answers." : `${given} of ${asked} answered.` });
  }

  /** Or why there is none to judge. */
  private attempt(): Attempt | string {
    if (this.form) return { answers: answersOn(this.form) };
    const { source, settings, schedule, moment } = currentRun() ?? {};
    // Their menus come with the verdicts.
    if (settings !== (this.settings ??= settings)) return "These are not the challenge's settings.";
    if (this.challenge.entry.kind !== "repair") {
      return schedule === undefined ? "This run is too long to judge. Reset it, and take a shorter way." : { source, schedule, moment };
    }
    return document.documentElement.dataset.editor === "stale" ? "The code has errors, which the editor marks." : { source };
  }

  private async fetchHints(): ReturnType<typeof hintsFor> {
    const attempt = this.attempt();
    return typeof attempt === "string" ? [{ text: attempt }] : hintsFor(this.id, attempt);
  }

  /** One question at a time, so that auto-play cannot build up a queue. */
  private async submit(): Promise<void> {
    const [attempt, seen] = [this.attempt(), this.seen];
    if (typeof attempt === "string") return;
    if (this.challenge.entry.kind === "repair") this.report({ mood: "underway", status: "Checking this version…" });
    if (this.askedAt !== undefined) {
      if (performance.now() - this.askedAt < PATIENCE_MILLISECONDS) return;
      abandonQuestions();
      this.hints.forget();
    }
    this.askedAt = performance.now();
    const judgement = await judge(this.id, attempt).catch((reason: unknown): Judgement => ({ mood: "astray", status: String(reason) }));
    const packed = judgement.solution && (await packSolution(this.id, judgement.solution));
    this.askedAt = undefined;
    if (this.ended) return;
    // A run that has met the goal has met it, whatever was done next.
    if (seen !== this.seen && !(packed && attempt.schedule)) return void (this.form || this.submit());
    if (packed) this.succeed(judgement, packed);
    else this.report(judgement);
  }

  private report(judgement: Judgement): void {
    // Reading out every step of auto-play would only drown the listener.
    this.standing.line.ariaLive = now()?.playing ? "off" : "polite";
    if (this.solved) this.standing.say({ mood: "underway", status: `${judgement.status} The link still holds your solution.` });
    else this.standing.say(judgement);
    markRows(this.card, judgement.rows ?? 0);
  }

  private succeed(judgement: Judgement, packed: string): void {
    const { standing, id } = this;
    const [link, kept] = [solutionLink(id, packed), keepSolution(id, packed)];
    const hadFocus = [this.card, standing.view].some((part) => part.contains(document.activeElement));
    const next = isFramed() ? undefined : nextToSolve(this.all);
    const onward = next ? element("a", { class: "button primary", href: `#/challenge/${next.id}` }, "Next challenge") : "";
    const warning = kept ? "" : element("p", { class: "moral" }, "This browser will not keep your progress, so copy the link.");
    this.hints.forget();
    this.card.classList.add("settled");
    standing.line.ariaLive = "polite";
    standing.say(judgement, "Solved.");
    standing.conclude(moral(this.challenge), warning, element("div", { class: "standing-row" }, ...linkToHandIn(link), onward));
    if (hadFocus && !this.card.contains(document.activeElement?.closest(".challenge-top") ?? null)) standing.line.focus();
    if (this.solved) return;
    this.solved = true;
    this.keeper.finish();
    reveal();
    dispatchEvent(new CustomEvent("interleave-solved", { detail: { challenge: id, link } }));
  }
}
