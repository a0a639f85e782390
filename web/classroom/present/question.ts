// The pause that asks the room "What happens next?". It says who moves, and never what comes of it.
import { element } from "../../shared/dom.js";
import { type Moment, command, go, now } from "../page.js";

const MAX_NAMED = 6;
const OTHER_MOVES = new Map([
  ["crash", (name: string) => `${name} is about to crash.`],
  ["drain", (name: string) => `A store of ${name} is about to reach memory.`],
  ["irq", (name: string) => `An interrupt is about to reach ${name}.`],
]);

function listed(names: string[]): string {
  const shown = names.length > MAX_NAMED ? [...names.slice(0, MAX_NAMED - 1), `${names.length - MAX_NAMED + 1} others`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown[0];
}

/** A move's choices are left out, since who wakes or what is drawn is part of the answer. */
function whoMoves({ next, movers, hasNext, processes }: Moment): string {
  if (!hasNext) return movers.length ? "The prepared run ends here. Who should move?" : "Can any process still move?";
  if (!next.length) return "The next step needs input.";
  const steps = new Map<string, number>();
  const others = new Set<string>();
  for (const move of next) {
    const [head, tail] = move.split(":");
    const other = processes.includes(tail) && OTHER_MOVES.get(head);
    if (other) others.add(other(tail));
    else steps.set(head, (steps.get(head) ?? 0) + 1);
  }
  if (next.length > 3 && next.length === processes.length && steps.size === next.length) return "Every process is about to move.";
  const names = [...steps].map(([name, count]) => (count > 1 ? `${name} (${count} steps)` : name));
  const stepping = names.length ? [`${listed(names)} ${names.length > 1 ? "are" : "is"} about to move.`] : [];
  return [...stepping, ...others].join(" ");
}

const placeOf = ({ title, moment, steps }: Moment): string => JSON.stringify([title, moment, steps]);

export class Question {
  /** It stays in the page while it is empty, so that screen readers notice when it fills. */
  readonly card = element("div", { class: "asking card", role: "status" });
  private place: string | undefined;

  get isOpen(): boolean {
    return this.place !== undefined;
  }

  /** The words come with the next drawing. */
  open(): void {
    const moment = now();
    if (!moment) return;
    this.place = placeOf(moment);
    // At the end of a run nobody has been picked yet. A step forward and back settles who it is.
    if (moment.hasNext && !moment.next.length) command("next");
    // This also stops auto-play.
    go(moment.moment);
  }

  close(): void {
    this.place = undefined;
    this.card.replaceChildren();
  }

  /** A question belongs to its moment, so any move settles it. */
  follow(moment: Moment | undefined): void {
    if (!moment || moment.playing || this.place !== placeOf(moment)) return this.close();
    const words = whoMoves(moment);
    if (this.card.lastChild?.textContent !== words) this.card.replaceChildren(element("h2", {}, "What happens next?"), element("p", {}, words));
  }
}
