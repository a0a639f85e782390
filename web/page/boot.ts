// Runs before anything is drawn: restores the theme, and turns a failed load or a panic into a message.
import { recall } from "../shared/storage.js";

const { dataset } = document.documentElement;
// The message about a failure shows until this script has run, in case it never does.
dataset.script = "running";
if (/^#\/*embed(\/|$)/.test(location.hash)) dataset.frame ??= "embed";
const theme = dataset.frame ? /[?&]theme=(\w+)/.exec(location.hash)?.[1] : recall("interleave-theme");
if (theme === "light" || theme === "dark") dataset.theme = theme;

export const parsed = new Promise<unknown>((resolve) =>
  document.readyState === "loading" ? addEventListener("DOMContentLoaded", resolve) : resolve(null),
);

export async function fail(cause: unknown): Promise<void> {
  await parsed;
  const detail = document.querySelector("#failure pre");
  // The first error is the cause, and later ones only follow from it.
  if (dataset.script === "failed" || !detail) return;
  detail.textContent = String(cause);
  dataset.script = "failed";
}

// Errors from a browser extension's scripts are none of the page's.
addEventListener("error", (event) => /^(http|file|blob|about)/.test(event.filename) && void fail(event.message));
addEventListener("unhandledrejection", (event) => void fail(event.reason));
