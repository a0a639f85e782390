// A frame plays only while it can be seen: on the screen, in the front tab, and on a deck's present slide.
import { command, now } from "../page.js";

const hiddenBy = new Set(["scrolling"]);
/** It is to play as soon as it is seen. */
let owed = false;
let watching = false;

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
  if (source === parent && (data === "slide:stop" || data === "slide:start")) set("slide", data === "slide:stop");
});

export function playInSight(autoplay: boolean): void {
  owed = autoplay;
  if (watching) return settle();
  watching = true;
  new IntersectionObserver((changes) => set("scrolling", !changes.at(-1)?.isIntersecting)).observe(document.documentElement);
  document.addEventListener("visibilitychange", () => set("tab", document.hidden));
  set("tab", document.hidden);
}
