import { element } from "../../shared/dom.js";
import { siteAddress } from "../link.js";
import { type Subject, pathOf } from "../subject.js";
import { copyable, paragraph, statusLine } from "./parts.js";

/** Some mail and chat programs cut longer ones. */
const SAFE_LENGTH = 2000;

export function linkPanel(subject: Subject): HTMLElement {
  const [text, copy] = copyable("The link", "Copy link", 4);
  const [status, say] = statusLine();
  pathOf(subject).then(
    (path) => {
      text.value = siteAddress(`#/${path}`);
      const length = `${text.value.length.toLocaleString("en")} characters.`;
      say(text.value.length > SAFE_LENGTH ? `${length} Some mail and chat programs cut links this long; a lesson file is safer there.` : length);
    },
    (reason: unknown) => {
      copy.disabled = true;
      say(String(reason), true);
    },
  );
  const about =
    "challenge" in subject
      ? "This link opens the challenge, unsolved."
      : `This link opens the same program, settings and run, at M${subject.run.moment ?? 1}. Everything is in the link itself, and nothing is sent to a server.`;
  return element("div", { class: "stack" }, paragraph(about), text, element("div", { class: "line-up" }, copy, status));
}
