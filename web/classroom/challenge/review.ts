// Someone's solution, opened from its link. It touches neither the reader's progress nor any draft.
import { element } from "../../shared/dom.js";
import { brief } from "./brief.js";
import { type Attempt, type Challenge, judge } from "./judge.js";
import { unpackSolution } from "./solution.js";
import { Standing, moral } from "./standing.js";

/** A forged link chooses the words that the judge quotes. */
const MAX_REASON = 300;

/** Rejects with a sentence, unless the link solves the challenge. */
export async function review(challenge: Challenge, packed: string): Promise<{ solution: Attempt; parts: HTMLElement[] }> {
  const { id, title } = challenge.entry;
  const { solution, status } = await judge(id, await unpackSolution(id, packed));
  if (!solution) throw `This link does not solve the challenge “${title}”. ${status.length > MAX_REASON ? `${status.slice(0, MAX_REASON)}…` : status}`;
  const [card, standing] = [brief(challenge, false), new Standing()];
  const own = element("a", { class: "button", href: `#/challenge/${id}` }, "Try it yourself");
  const note = element("p", { class: "moral" }, "It was judged again just now. Opening it does not change your own progress.");
  card.classList.add("settled");
  standing.say({ mood: "solved", status }, "This link solves the challenge.");
  standing.conclude(moral(challenge), element("div", { class: "standing-row" }, note, own));
  return { solution, parts: [card, standing.view] };
}
