// The Offline tab, and the lesson as one HTML file. static/scripts/unpack.ts starts such a file.
import { download, element } from "../../shared/dom.js";
import { listedFiles, request } from "../../shared/files.js";
import { fileStem } from "../file-stem.js";
import { base64, deflated, siteAddress } from "../link.js";
import { type Readiness, offlineReadiness } from "../offline.js";
import { currentFile, now } from "../page.js";
import type { Subject } from "../subject.js";
import { escaped, paragraph, primary, statusLine } from "./parts.js";

const STARTER = "unpack.js";
const READINESS: Record<Readiness, string> = {
  ready: "✓ This site is stored in this browser, with every lesson. It opens here without a network.",
  preparing: "This site is being stored in this browser. In a moment it will open here without a network.",
  impossible: "This browser cannot store the site from this address. That takes https, or localhost, and a window that is not private.",
};

/** No text can end the element, because no `<` is left in it. */
function dataBlock(id: string, value: object): string {
  return `<script type="application/json" id="${id}">${JSON.stringify(value).replace(/</g, "\\u003c")}</script>`;
}

async function singleFile(subject: Subject, title: string): Promise<string> {
  const packed = async (name: string): Promise<[string, string]> => [name, base64(await deflated(await (await request(name)).blob()))];
  const files = await Promise.all(Object.keys(listedFiles()).filter((name) => name !== STARTER).map(packed));
  // The file cannot fetch a built-in lesson, so it takes the lesson's text along.
  const whole = "run" in subject && subject.run.lesson ? { run: { ...subject.run, file: currentFile() } } : subject;
  return `<!doctype html>
<html lang="en" data-frame="file">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)} · Interleave</title>
</head>
<body>
<div id="failure" role="alert" hidden><h2>Interleave has stopped</h2><p>Reload the page to start again.</p><pre></pre></div>
<div id="app"><p class="loading">Loading Interleave… It needs JavaScript, so a preview that runs none shows only this.</p></div>
${dataBlock("subject", { site: siteAddress(""), subject: whole })}
${dataBlock("files", Object.fromEntries(files))}
<script>${await (await request(STARTER)).text()}</script>
</body>
</html>
`;
}

export function offlinePanel(subject: Subject): HTMLElement {
  const [status, say] = statusLine();
  const title = now()?.title ?? "Lesson";
  const save = async (): Promise<void> => {
    say("Packing…");
    try {
      const [name, file] = [`${fileStem(title)}.html`, new Blob([await singleFile(subject, title)], { type: "text/html" })];
      download(name, file);
      say(`Saved as \`${name}\`, ${(file.size / 1e6).toFixed(1)} MB.`);
    } catch (reason) {
      say(`Part of the site could not be loaded: ${reason}.`, true);
    }
  };
  return element(
    "div",
    { class: "stack" },
    element("h3", {}, "This lesson, in one file"),
    paragraph("The file holds this program and run, the editor and the checker. It opens from a disk or a memory stick, and works as an upload to Moodle."),
    element("div", { class: "line-up" }, primary("Download as one HTML file", save), status),
    element("h3", {}, "The whole site"),
    paragraph(READINESS[offlineReadiness()]),
  );
}
