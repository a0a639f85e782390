// Scales the playground for a room. Every screen shows about as much, so a sharper projector only looks sharper.
import type { Panel } from "../panels.js";
import type { Preferences } from "./preferences.js";

/** How many of the page's own pixels each panel wants. However few are chosen, the page is laid out for `LEAST_AREA`. */
const AREA: Record<Panel, number> = { scene: 160e3, narration: 55e3, code: 150e3, variables: 50e3, timeline: 140e3, verdicts: 110e3, controls: 90e3 };
const LEAST_AREA = 853 * 480;
/** Below this, the back row could not read the table. */
const LEAST_TABLE_ZOOM = 0.8;
/** In pixels: three lines of code on each side of the next one. */
const CONTEXT = 57;

export function zoomFor({ panels, size }: Preferences): number {
  const wanted = panels.reduce((sum, panel) => sum + AREA[panel], 0);
  const suited = Math.sqrt((innerWidth * innerHeight) / Math.max(wanted, LEAST_AREA));
  return (Math.max(suited, 1) * size) / 100;
}

/** A table that is a little too wide shrinks, so that its last columns show. */
export function tableZoom(): number {
  const table = document.querySelector<HTMLElement>("#app .timeline table");
  const room = table?.closest(".panel")?.clientWidth;
  return room ? Math.min(Math.max((room - 1) / parseFloat(table.style.minWidth), LEAST_TABLE_ZOOM), 1) : 1;
}

const frames = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>("#app :is(.listing, .timeline)")];
/** Verdicts arrive late, and take their room from the table. */
const resizing = new ResizeObserver(showFollowed);

/** A clicker cannot scroll, so each box shows the present place with what the room needs round it. */
export function follow(): void {
  stopFollowing();
  for (const frame of frames()) resizing.observe(frame);
  showFollowed();
}

export function stopFollowing(): void {
  resizing.disconnect();
}

function showFollowed(): void {
  for (const frame of frames()) {
    const followed = frame.querySelector<HTMLElement>(".followed");
    if (!followed) continue;
    const [least, most] = [followed.offsetTop + followed.offsetHeight - frame.clientHeight, followed.offsetTop];
    const context = Math.min(CONTEXT, (most - least) / 2);
    // The rows after the present one are hidden, so the table keeps to its past.
    if (frame.matches(".timeline")) frame.scrollTop = least + 2;
    else frame.scrollTop = Math.min(Math.max(frame.scrollTop, least + context), most - context);
  }
}
