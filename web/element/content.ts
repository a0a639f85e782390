// The lesson file or the program that an <interleave-demo> is given.

/** The frame decodes it, as the editor would. Rejects with a sentence. */
export async function contentOf(demo: HTMLElement): Promise<File> {
  const src = demo.getAttribute("src");
  if (src === null) return new File([writtenIn(demo)], "A program");
  const response = await fetch(src).catch(() => undefined);
  if (!response?.ok) throw `${src} could not be loaded: ${response ? `the server answered ${response.status}` : "the request failed"}.`;
  return new File([await response.blob()], src.replace(/[?#].*/, "").replace(/.*\//, ""));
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
