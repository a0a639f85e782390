// Links, embedding, challenges, presenting and exports.
import { leaveChallenge } from "./challenge/main.js";
import { preparePrinting } from "./export/print.js";
import { startFrame } from "./frame/main.js";
import { keepOffline } from "./offline.js";
import { refuse } from "./page.js";
import { togglePresenting } from "./present/main.js";
import { openSharing } from "./share/dialog.js";
import { open, subjectAt } from "./subject.js";

const { frame } = document.documentElement.dataset;
let started = false;
let followed = "";

preparePrinting();
if (!frame) void keepOffline();
// By now another listener may have opened what the new address asks for.
if (!frame) addEventListener("hashchange", () => location.hash !== followed && leaveChallenge());

export function followAddress(): void {
  const address = location.hash;
  // The page is laid out as a frame, or not, from its start.
  if (frame ? started && frame === "embed" : /^#\/*embed/.test(address)) return location.reload();
  if (frame) {
    if (!started) void startFrame();
    started = true;
    return;
  }
  followed = address;
  leaveChallenge();
  const isCurrent = (): boolean => location.hash === address;
  subjectAt(address.replace(/^#\/*|\/$/g, ""))
    .then((subject) => (isCurrent() ? open(subject) : undefined))
    .catch((sentence: unknown) => isCurrent() && refuse(String(sentence)));
}

export function useTool(tool: string): void {
  if (tool === "present") togglePresenting();
  if (tool === "share") openSharing();
}
