// Scales the playground for a room. Every screen shows about as much, so a sharper projector only looks sharper.
import type { Preferences } from "./preferences.js";

/** The page is laid out for this many of its own pixels, and for more when all three large panels show. */
const AREA = { roomy: 853 * 480, crowded: 948 * 533 };
/** In pixels: three lines of code on each side of the next one. */
const CONTEXT = 57;

export function zoomFor({ panels, size }: Preferences): number {
  const crowded = (["scene", "code", "timeline"] as const).every((panel) => panels.includes(panel));
  const suited = Math.sqrt((innerWidth * innerHeight) / AREA[crowded ? "crowded" : "roomy"]);
  return (Math.max(suited, 1) * size) / 100;
}

/** A clicker cannot scroll, so each box shows the present place with what the room needs round it. */
export function showFollowed(): void {
  for (const frame of document.querySelectorAll<HTMLElement>("#app :is(.listing, .timeline)")) {
    const followed = frame.querySelector<HTMLElement>(".followed");
    if (!followed) continue;
    const [least, most] = [followed.offsetTop + followed.offsetHeight - frame.clientHeight, followed.offsetTop];
    const context = Math.min(CONTEXT, (most - least) / 2);
    // The rows after the present one are hidden, so the table keeps to its past.
    if (frame.matches(".timeline")) frame.scrollTop = least + 2;
    else frame.scrollTop = Math.min(Math.max(frame.scrollTop, least + context), most - context);
  }
}
