// The page as a guest: embedded in another site, or saved as one file.
import styles from "../../../styles/frame.css";
import { adopt, element, sentence } from "../../shared/dom.js";
import { leaveChallenge } from "../challenge/main.js";
import { savedFile, siteAddress } from "../link.js";
import { currentRun, onDrawn, pageSlot } from "../page.js";
import { showOnly } from "../panels.js";
import { type Subject, currentSubject, open, pathOf, subjectAt } from "../subject.js";
import { reportHeight } from "./height.js";
import { announce, obeyHost, post } from "./messages.js";
import { type Options, adjusted, readOptions } from "./options.js";
import { playInSight } from "./sight.js";

const root = document.documentElement;
/** With this for its path, an embed waits for the host to send what it shows. */
const HOSTED = "hosted";

let options: Options = readOptions("");
let shown: Subject | undefined;

export async function startFrame(): Promise<void> {
  adopt(styles);
  const subject = savedFile?.subject;
  openLinksOutside();
  if (!subject) leaveFocusAlone();
  if (!subject) onDrawn(offerWholeSite);
  reportHeight();
  try {
    const [, path, query] = /^#\/*embed\/*([^?]*?)\/?(?:\?(.*))?$/s.exec(subject ? "" : location.hash) ?? [];
    options = readOptions(subject ? "editable" : (query ?? ""));
    showOnly(options.panels);
    root.toggleAttribute("data-editable", options.editable);
    obeyHost(show);
    if (path === HOSTED) post({ type: "waiting" });
    else await show(subject ?? (await subjectAt(path)));
  } catch (reason) {
    await refuse(String(reason));
  }
}

async function show(subject: Subject): Promise<void> {
  try {
    leaveChallenge();
    await open((shown = "run" in subject ? { run: adjusted(subject.run, options) } : subject));
    checkOptionsApplied();
    announce();
    playInSight(options.autoplay);
  } catch (reason) {
    await refuse(String(reason));
  }
}

/** Throws a sentence. */
function checkOptionsApplied(): void {
  const [run, { step, scenario }] = [shown && "run" in shown ? currentRun() : undefined, options];
  if (!run?.moment) return;
  if (scenario && run.scenario !== scenario - 1) throw `The option \`scenario\` is ${scenario}, but there is no such scenario for this program and these settings.`;
  if (step && run.moment !== step) throw `The option \`step\` is ${step}, but with these settings the run ends at M${run.moment}.`;
}

async function refuse(words: string): Promise<void> {
  shown = undefined;
  (await pageSlot()).replaceChildren(element("p", { class: "notice", role: "alert" }, ...sentence(words)));
  post({ type: "error", message: words });
}

/** A frame has no way back, so links open beside it. */
function openLinksOutside(): void {
  const redirect = ({ target }: Event): void => {
    const link = (target as Element).closest?.<HTMLAnchorElement>("a[href]:not([download])");
    const written = link?.getAttribute("href");
    if (link && written) Object.assign(link, { href: written.startsWith("#") ? siteAddress(written) : written, target: "_blank" });
  };
  addEventListener("click", redirect, true);
}

/** A click would bring the focus into the frame, and the host's keys, such as a slide deck's, would stop working. */
function leaveFocusAlone(): void {
  addEventListener("mousedown", (event) => {
    const takesKeys = (event.target as Element).closest?.("input:not([type=checkbox]), select, textarea, .editor");
    if (!takesKeys && !document.hasFocus()) event.preventDefault();
  });
}

/** The link takes the run along, as it is at the click. */
function offerWholeSite(): void {
  const slot = document.querySelector(".tools-slot");
  if (!slot || slot.firstChild) return;
  const link = element("a", { class: "button elsewhere", href: siteAddress(""), target: "_blank" }, "Open in Interleave");
  link.onclick = async (event) => {
    const subject = shown && ("challenge" in shown ? shown : currentSubject());
    if (!subject) return;
    event.preventDefault();
    window.open(siteAddress(await pathOf(subject).then((path) => `#/${path}`, () => "")), "_blank", "noopener");
  };
  slot.append(link);
}
