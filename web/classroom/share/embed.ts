// The Embed tab: options, a live preview, and the snippet.
import { capitalised, element } from "../../shared/dom.js";
import { type Options, writeOptions } from "../frame/options.js";
import { siteAddress } from "../link.js";
import { now, untouchedLesson } from "../page.js";
import { PANELS } from "../panels.js";
import { type Subject, pathOf } from "../subject.js";
import { copyable, escaped, paragraph, statusLine } from "./parts.js";

/** About as wide as the text of a course page. */
const PREVIEW_WIDTH = 860;

export function embedPanel(subject: Subject): HTMLElement {
  const { title = "", moment = 1, last = 1 } = now() ?? {};
  const tick = (checked: boolean): HTMLInputElement => Object.assign(element("input", { type: "checkbox" }), { checked });
  const label = (...parts: (Node | string)[]): HTMLElement => element("label", {}, ...parts);
  const panels = PANELS.map(() => tick(true));
  const theme = element("select", {}, new Option("The reader’s", ""), new Option("Light", "light"), new Option("Dark", "dark"));
  const step = element("input", { type: "number", min: "1", max: String(last), value: String(moment) });
  const [autoplay, editable, deck] = [tick(false), tick(false), tick(false)];
  const form = element(
    "div",
    { class: "stack" },
    element("fieldset", { class: "line-up" }, element("legend", {}, "Panels"), ...PANELS.map((name, index) => label(panels[index], capitalised(name)))),
    element("div", { class: "line-up" }, label("Theme", theme), ...("run" in subject ? [label("Start at moment", step), label(autoplay, "Auto-play"), label(editable, "Can be edited"), label(deck, "For a reveal.js slide")] : [])),
  );
  const [snippet, copy] = copyable("The snippet", "Copy snippet", 2);
  const [status, say] = statusLine();
  const about = paragraph("", "aside");
  const preview = element("div", { class: "embed-preview" });
  const path = "run" in subject ? (untouchedLesson() ?? pathOf({ run: { ...subject.run, moment: undefined } })) : pathOf(subject);
  let [frame, address, height] = [element("iframe"), "", 560];

  const fit = (): void => {
    const scale = Math.min(1, preview.clientWidth / PREVIEW_WIDTH);
    frame.style.cssText = `width: ${PREVIEW_WIDTH}px; height: ${height}px; scale: ${scale}`;
    preview.style.height = `${height * scale}px`;
    // A frame cannot tell that its slide is yet to come, but reveal.js loads a `data-src` only when it does.
    snippet.value = `<iframe ${deck.checked ? "data-src" : "src"}="${escaped(address)}" title="${escaped(title)}" width="100%" height="${height}" style="border: 0" allow="clipboard-write"></iframe>`;
  };
  const update = async (): Promise<void> => {
    const start = Math.min(Math.max(Math.round(step.valueAsNumber) || 1, 1), last);
    const options: Options = {
      panels: PANELS.filter((_, index) => panels[index].checked),
      theme: (theme.value || undefined) as Options["theme"],
      step: start > 1 && "run" in subject ? start : undefined,
      autoplay: autoplay.checked,
      editable: editable.checked,
    };
    const where = deck.checked ? "a reveal.js slide; elsewhere it shows nothing" : "a course page or a slide";
    about.textContent = `Paste this into ${where}. The preview shows it ${PREVIEW_WIDTH} pixels wide.`;
    address = siteAddress(`#/embed/${await path}${writeOptions(options)}`);
    preview.replaceChildren((frame = element("iframe", { src: address, title: "Preview" })));
    fit();
  };
  const hear = ({ source, data }: MessageEvent): void => {
    if (!preview.isConnected) return removeEventListener("message", hear);
    if (source !== frame.contentWindow || data?.type !== "resize") return;
    height = Number(data.height);
    fit();
  };
  addEventListener("message", hear);
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(form);
  const refresh = (): void => void update().catch((reason: unknown) => say(String(reason), true));
  form.onchange = refresh;
  refresh();
  return element("div", { class: "stack" }, form, snippet, element("div", { class: "line-up" }, copy, about, status), preview);
}
