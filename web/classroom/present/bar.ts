// The presenter's few controls, at the right of the top bar.
import { button, capitalised, element } from "../../shared/dom.js";
import type { Moment } from "../page.js";
import { PANELS } from "../panels.js";
import type { Wish } from "./keys.js";
import type { Preferences } from "./preferences.js";

export interface Listener {
  grant(wish: Wish): void;
  prefer(changes: Partial<Preferences>): void;
  leave(): void;
}

export class Bar {
  readonly root: HTMLElement;
  private readonly position = element("span", { class: "position" });
  private readonly size = element("span", { class: "position" });
  private readonly options: HTMLDetailsElement;
  private readonly ask: HTMLElement;
  private readonly fullScreen: HTMLElement;

  constructor(preferences: Preferences, listener: Listener) {
    const wishing = (face: string, name: string, wish: Wish, keys: string): HTMLElement => {
      const made = button(face, () => listener.grant(wish), `${name} (${keys})`);
      if (face !== name) made.ariaLabel = name;
      return made;
    };
    const box = (checked: boolean, onchange: () => void): HTMLInputElement =>
      Object.assign(element("input", { type: "checkbox" }), { checked, onchange });
    const choose = (): void => listener.prefer({ panels: PANELS.filter((_, index) => panels[index].checked) });
    const panels: HTMLInputElement[] = PANELS.map((panel) => box(preferences.panels.includes(panel), choose));
    const askFirst: HTMLInputElement = box(preferences.askFirst, () => listener.prefer({ askFirst: askFirst.checked }));

    this.ask = wishing("What next?", "What next?", "ask", "B or full stop");
    this.fullScreen = wishing("Full screen", "Full screen", "full-screen", "F5");
    const menu = element(
      "div",
      { class: "card" },
      element("fieldset", {}, element("legend", {}, "Show"), ...PANELS.map((panel, index) => element("label", {}, panels[index], capitalised(panel)))),
      element("p", {}, "Size", wishing("−", "Smaller", "smaller", "-"), this.size, wishing("+", "Larger", "larger", "+")),
      element("label", {}, askFirst, "Ask before every step"),
      this.fullScreen,
    );
    this.options = element("details", {}, element("summary", { class: "button" }, "Panels"), menu);
    this.root = element(
      "div",
      { class: "presenter-bar", role: "group", "aria-label": "Presenter", tabindex: "-1" },
      wishing("◂", "Previous moment", "back", "PageUp"),
      this.position,
      wishing("▸", "Following moment", "forward", "PageDown"),
      this.ask,
      this.options,
      button("Leave", () => listener.leave(), "Stop presenting (Escape)"),
    );
  }

  show(moment: Moment | undefined, asking: boolean, { size }: Preferences): void {
    this.position.textContent = moment ? `M${moment.moment} of ${moment.last}` : "";
    this.size.textContent = `${size}%`;
    this.ask.ariaPressed = String(asking);
    this.fullScreen.hidden = !document.fullscreenEnabled || document.fullscreenElement !== null;
  }

  /** Unless the target is in it. Returns whether it was open. */
  closeMenu(target?: EventTarget | null): boolean {
    if (!this.options.open || (target instanceof Node && this.options.contains(target))) return false;
    if (this.options.contains(document.activeElement)) this.options.querySelector("summary")?.focus();
    this.options.open = false;
    return true;
  }
}
