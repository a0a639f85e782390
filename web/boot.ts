// Runs before anything is drawn: restores the theme, and turns an old browser, a failed load or a panic into a message.

const { dataset } = document.documentElement;
// The message about a failure shows until this script has run, in case it never does.
dataset.script = "running";

function chosenTheme(): string | null | undefined {
  if (/^#\/*embed(\/|$)/.test(location.hash)) return /[?&]theme=(\w+)/.exec(location.hash)?.[1];
  try {
    return localStorage.getItem("interleave-theme");
  } catch {
    return null;
  }
}

const theme = chosenTheme();
if (theme === "light" || theme === "dark") dataset.theme = theme;

export const parsed = new Promise<unknown>((resolve) =>
  document.readyState === "loading" ? addEventListener("DOMContentLoaded", resolve) : resolve(null),
);

/** These are the last of what the page needs to have come to Safari, Chrome and Firefox. */
export function isRecentBrowser(): boolean {
  const hasStyles = CSS.supports("color", "color-mix(in srgb, red, blue)") && CSS.supports("selector(:has(a))");
  return hasStyles && "adoptedStyleSheets" in document && typeof CompressionStream !== "undefined" && typeof WebAssembly !== "undefined";
}

export async function fail(cause: unknown, heading?: string): Promise<void> {
  await parsed;
  const [title, detail] = [document.querySelector("#failure h2"), document.querySelector("#failure pre")];
  // The first error is the cause, and later ones only follow from it.
  if (dataset.script === "failed" || !title || !detail) return;
  if (heading) title.textContent = heading;
  detail.textContent = String(cause);
  dataset.script = "failed";
}

addEventListener("error", ({ filename, message }) => {
  // A browser extension's errors are none of the page's, and a size that is measured a frame late is no error.
  if (/^(http|file|blob|about)/.test(filename) && !message.includes("ResizeObserver")) void fail(message);
});
addEventListener("unhandledrejection", (event) => void fail(event.reason));
