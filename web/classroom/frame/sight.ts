// A frame plays only while it can be seen: on the screen, in the front tab, and on a deck's present slide.
import { command, go, now } from "../page.js";

const hiddenBy = new Set(["scrolling"]);
/** It is to play as soon as it is seen. */
let owed = false;
let watching = false;
/** The moment that auto-play began at, until the reader or a deck has had a hand in it. */
let beginning: number | undefined;

function set(cause: string, hides: boolean): void {
  if (hides) hiddenBy.add(cause);
  else hiddenBy.delete(cause);
  settle();
}

function settle(): void {
  if (hiddenBy.size > 0 && now()?.playing) {
    owed = true;
    command("pause");
  } else if (hiddenBy.size === 0 && owed) {
    owed = false;
    command("play");
  }
}

// A deck says that a slide has stopped only once, perhaps before anything is shown.
addEventListener("message", ({ source, data }) => {
  if (source !== parent || (data !== "slide:stop" && data !== "slide:start")) return;
  // A slide that is yet to come is only transparent, which a frame cannot tell, so it may have played unseen.
  if (data === "slide:start" && beginning !== undefined) {
    go(beginning);
    [beginning, owed] = [undefined, true];
  }
  set("slide", data === "slide:stop");
});
for (const kind of ["pointerdown", "keydown"]) addEventListener(kind, () => (beginning = undefined));

export function playInSight(autoplay: boolean): void {
  [owed, beginning] = [autoplay, autoplay ? now()?.moment : undefined];
  if (watching) return settle();
  watching = true;
  new IntersectionObserver((changes) => set("scrolling", !changes.at(-1)?.isIntersecting)).observe(document.documentElement);
  document.addEventListener("visibilitychange", () => set("tab", document.hidden));
  set("tab", document.hidden);
}
