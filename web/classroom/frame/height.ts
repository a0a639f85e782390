// Tells the host how tall the frame should be. At any other height, the panels shrink or stretch to fit.
import { onDrawn } from "../page.js";
import { post } from "./messages.js";

const root = document.documentElement;
let reported = 0;
/** The width, and the screen, that the last height was measured for. */
let occasion = "";

function measure(): void {
  const app = document.getElementById("app");
  if (!app?.querySelector("main") || !innerWidth) return;
  // frame.css then gives every panel its preferred height, whatever the frame's.
  root.toggleAttribute("data-measuring", true);
  const needed = Math.ceil(app.getBoundingClientRect().height);
  root.toggleAttribute("data-measuring", false);
  const present = `${innerWidth} ${document.title} ${app.querySelector("main")?.className}`;
  // Within one screen it only grows, so that the host's page does not jump back and forth with the steps.
  const height = present === occasion ? Math.max(needed, reported) : needed;
  occasion = present;
  if (height === reported) return;
  reported = height;
  root.style.setProperty("--wanted", `${height}px`);
  post({ type: "resize", height });
  parent.postMessage({ subject: "lti.frameResize", height }, "*");
}

export function reportHeight(): void {
  if (parent === window) return;
  let timer: number | undefined;
  const soon = (): void => {
    timer ??= setTimeout(() => {
      timer = undefined;
      measure();
    }, reported ? 250 : 0);
  };
  onDrawn(soon);
  addEventListener("resize", soon);
}
