// On a first visit, a card beside the lesson says what to do. It stays until it is closed or the address changes.
import { button, element } from "../shared/dom.js";
import { isFramed } from "../shared/frame.js";
import { recall, remember } from "../shared/storage.js";

const KEY = "interleave-welcomed";

export function welcome(slot: Element): void {
  if (recall(KEY) || isFramed() || !/^(#\/?(lesson\/.*)?)?$/.test(location.hash)) return;
  const bold = (words: string): HTMLElement => element("b", {}, words);
  const card = element(
    "section",
    { class: "card welcome", "aria-label": "Welcome" },
    element(
      "p",
      {},
      bold("You are the scheduler."),
      " Press a figure or its ",
      bold("Step"),
      " button, or ",
      bold("Play"),
      ". The table records each moment, and the verdicts cover every possible order.",
    ),
    button("Got it", () => close()),
  );
  const close = (): void => {
    card.remove();
    remember(KEY, "yes");
  };
  addEventListener("hashchange", close, { once: true });
  slot.append(card);
}
