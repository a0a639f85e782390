// A link always shows what was shared. If the user has edited that before, a strip under the top bar leads to the edit.
import { button, element } from "../shared/dom.js";
import { type Draft, earlier } from "./drafts.js";

const strip = element("section", { class: "linked-edit", "aria-label": "Your edit" });

/** Tells one shared program from another (FNV-1a). It is stored in drafts, so it must not change. */
export function fingerprint(source: string): string {
  const hash = new TextEncoder().encode(source).reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5);
  return (hash >>> 0).toString(16);
}

/** The newest draft that began as this program, and differs from it. */
export function editOf(source: string, current: Draft | undefined): Draft | undefined {
  const origin = fingerprint(source);
  return [current, ...earlier()].find((draft) => draft?.origin === origin && draft.text !== source);
}

export function offerEdit(open: () => void): void {
  const opener = Object.assign(button("Open my edit", open), { className: "primary" });
  const close = Object.assign(button("×", withdrawOffer), { ariaLabel: "Dismiss" });
  const words = element("p", { role: "status" }, element("b", {}, "Your edit of this program is kept."), " This is the link’s own version.");
  strip.replaceChildren(words, opener, close);
  // A program with errors has no playground, but every screen has the bar.
  document.querySelector("#app > .top")?.after(strip);
}

export function withdrawOffer(): void {
  strip.remove();
}
