// The Hint button. Each press gives a plainer hint, about the attempt as it stands.
import { button, element, sentence } from "../../shared/dom.js";
import { go, hint as pointAt, travel } from "../page.js";
import type { Hint } from "./judge.js";

export class Hints {
  readonly button = button("Hint", () => void this.next());
  readonly view = element("div", { class: "challenge-hint", role: "status", "aria-label": "Hint" });
  private ladder: Promise<Hint[]> | undefined;
  private shown = 0;
  private pointing = false;

  constructor(private readonly fetch: () => Promise<Hint[]>) {}

  /** The attempt has changed, so what was said may no longer be true. */
  forget(): void {
    if (this.view.contains(document.activeElement)) this.button.focus();
    [this.ladder, this.shown, this.button.textContent] = [undefined, 0, "Hint"];
    this.view.replaceChildren();
    this.point(undefined);
  }

  private async next(): Promise<void> {
    const asked = (this.ladder ??= this.fetch().catch((reason: unknown): Hint[] => [{ text: String(reason) }]));
    const ladder = await asked;
    if (asked !== this.ladder) return;
    if (this.shown === ladder.length) return this.forget();
    const rung = this.shown++;
    const { text, offer } = ladder[rung];
    const count = element("b", {}, ladder.length > 1 ? `Hint ${rung + 1} of ${ladder.length}. ` : "Hint. ");
    this.view.replaceChildren(element("p", {}, count, ...sentence(text)));
    if (offer?.kind === "back") this.view.append(button(`Go back to M${offer.moment}`, () => go(offer.moment)));
    if (offer?.kind === "run") this.view.append(button("Show this run", () => show(offer.schedule)));
    if (offer?.kind === "lesson") this.view.append(element("a", { class: "button", href: `#/lesson/${offer.id}` }, "Open the lesson"));
    this.point(offer?.kind === "move" ? (offer.process ?? undefined) : undefined);
    this.button.textContent = rung + 1 < ladder.length ? "Next hint" : "Hide hint";
  }

  private point(process: string | undefined): void {
    if (process || this.pointing) pointAt(process);
    this.pointing = process !== undefined;
  }
}

function show(schedule: string): void {
  go(1);
  travel(schedule);
}
