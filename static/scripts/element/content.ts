// The lesson file or the program that an <interleave-demo> is given.

const MAX_BYTES = 1024 * 1024;

/** The fields of a `load` command. Rejects with a sentence. */
export async function contentOf(demo: HTMLElement): Promise<{ file: string } | { source: string; name: string }> {
  const src = demo.getAttribute("src");
  const text = src === null ? writtenIn(demo) : await fetched(src);
  const name = demo.title || src?.replace(/[?#].*/, "").replace(/.*\//, "") || "A program";
  // No program starts so: `#define` has no space.
  return /^\s*# .*\n\s*- \w+:/.test(text) ? { file: text } : { source: text, name };
}

async function fetched(src: string): Promise<string> {
  const response = await fetch(src).catch(() => undefined);
  if (!response?.ok) throw `${src} could not be loaded: ${response ? `the server answered ${response.status}` : "the request failed"}.`;
  const content = await response.blob();
  if (content.size > MAX_BYTES) throw `${src} has more than 1 MB.`;
  return content.text();
}

function writtenIn(demo: HTMLElement): string {
  // A highlighter may have marked up the inside of a <pre>, but elsewhere a tag is code that the browser has swallowed.
  if (demo.querySelector(":scope > :not(script, pre, div, textarea, iframe)")) {
    throw 'Part of this program was taken for HTML. Put it in <script type="text/plain">, or write < as &lt;.';
  }
  const lines = (demo.textContent ?? "").replace(/^\s*\n|\s+$/g, "").split(/\r?\n/);
  if (!lines.join("")) throw "<interleave-demo> needs a lesson, a challenge, a src or a program.";
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return `${lines.map((line) => line.slice(margin)).join("\n")}\n`;
}
