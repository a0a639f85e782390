// Presenter mode. The playground stays as it is, and present.css lays it out for a projector.
import styles from "../../../styles/present.css";
import { adopt } from "../../shared/dom.js";
import { command, go, now, onDrawn } from "../page.js";
import { showOnly } from "../panels.js";
import { Bar, type Listener } from "./bar.js";
import { follow, stopFollowing, tableZoom, zoomFor } from "./fit.js";
import { type Move, type Wish, isMove, wishOf } from "./keys.js";
import { type Preferences, SIZES, allowedSize, recallPreferences, rememberPreferences } from "./preferences.js";
import { Question } from "./question.js";

const root = document.documentElement;
let presentation: Presentation | undefined;

adopt(styles);

export function togglePresenting(): void {
  if (presentation) presentation.leave();
  else presentation = new Presentation();
}

class Presentation implements Listener {
  private preferences = recallPreferences();
  private readonly question = new Question();
  private readonly bar = new Bar(this.preferences, this);
  private readonly ending = new AbortController();
  /** An embedding page may have chosen panels of its own. */
  private readonly hiddenBefore = root.dataset.hide;
  private hasBegun = false;
  /** Between two changes of this, the lecturer may scroll. */
  private followed = "";
  /** A quick second press waits here for the drawing of the first, since what it means depends on the moment. */
  private waiting: Move[] | undefined;

  constructor() {
    const options = { signal: this.ending.signal, capture: true };
    addEventListener("keydown", (event) => this.hear(event), options);
    addEventListener("pointerdown", ({ target }) => this.bar.closeMenu(target), options);
    addEventListener("resize", () => this.arrange(), options);
    addEventListener("fullscreenchange", () => this.followFullScreen(), options);
    this.ending.signal.onabort = onDrawn(() => {
      const waiting = this.waiting ?? [];
      this.waiting = undefined;
      this.draw();
      if (presentation === this) for (const move of waiting) this.grant(move);
    });
    root.dataset.presenting = "";
    command("close-editor");
    document.querySelector<HTMLElement>("#app [role=tab]")?.click();
    this.arrange();
    this.bar.root.focus();
    this.grant("full-screen");
  }

  leave(): void {
    presentation = undefined;
    this.ending.abort();
    stopFollowing();
    this.bar.root.remove();
    this.question.card.remove();
    delete root.dataset.presenting;
    for (const name of ["--zoom", "--table-zoom"]) root.style.removeProperty(name);
    showOnly(undefined);
    if (this.hiddenBefore) root.dataset.hide = this.hiddenBefore;
    if (document.fullscreenElement) document.exitFullscreen().catch(() => undefined);
    redraw();
    document.querySelector<HTMLElement>("[data-tool=present]")?.focus();
  }

  prefer(changes: Partial<Preferences>): void {
    rememberPreferences((this.preferences = { ...this.preferences, ...changes }));
    this.arrange();
  }

  grant(wish: Wish): void {
    if (isMove(wish) && this.waiting) return void this.waiting.push(wish);
    if (isMove(wish) && now()) this.waiting = [];
    const { question, preferences } = this;
    const resize = (by: number): void => this.prefer({ size: allowedSize(preferences.size + by) });
    const actions: Record<Wish, () => unknown> = {
      forward: () => (preferences.askFirst && !question.isOpen && now()?.hasNext ? question.open() : this.advance()),
      back: () => (question.isOpen ? this.withdraw() : command("back")),
      ask: () => (question.isOpen ? this.withdraw() : question.open()),
      larger: () => resize(SIZES.step),
      smaller: () => resize(-SIZES.step),
      // Where it is refused, the window has to do.
      "full-screen": () => document.fullscreenEnabled && root.requestFullscreen().catch(() => undefined),
      escape: () => this.bar.closeMenu() || this.leave(),
    };
    actions[wish]();
  }

  private advance(): void {
    this.question.close();
    command("next");
  }

  private withdraw(): void {
    this.question.close();
    // Every move ends in a drawing.
    command("pause");
  }

  private hear(event: KeyboardEvent): void {
    const wish = wishOf(event);
    if (!wish) return;
    event.preventDefault();
    event.stopPropagation();
    if (isMove(wish)) this.bar.closeMenu();
    this.grant(wish);
  }

  /** In full screen the browser keeps Escape to itself. If it was meant for a dialog or a menu, the class goes on. */
  private followFullScreen(): void {
    const isBusy = document.fullscreenElement || document.querySelector("dialog[open], #app .question") || this.bar.closeMenu();
    if (isBusy) this.draw();
    else this.leave();
  }

  private arrange(): void {
    showOnly(this.preferences.panels);
    root.style.setProperty("--zoom", zoomFor(this.preferences).toFixed(3));
    this.draw();
    this.followed = "";
    redraw();
  }

  private draw(): void {
    const playground = document.querySelector("#app .playground:not(.editing)");
    // Between two lessons there is no <main> at all.
    if (this.hasBegun && !playground && document.querySelector("#app main")) return this.leave();
    this.hasBegun ||= playground !== null;
    if (!this.bar.root.isConnected) document.querySelector(".tools-slot")?.append(this.bar.root);
    if (this.question.card.parentElement !== playground) playground?.append(this.question.card);
    root.style.setProperty("--table-zoom", tableZoom().toFixed(3));
    const moment = now();
    this.question.follow(moment);
    this.bar.show(moment, this.question.isOpen, this.preferences);
    const followed = JSON.stringify([moment?.title, moment?.moment, moment?.steps, this.question.isOpen]);
    if (followed !== this.followed) follow();
    this.followed = followed;
  }
}

/** The table draws as many rows as it had room for, and asks again only when the cursor is set. */
function redraw(): void {
  const moment = now();
  if (moment && !moment.playing && !document.querySelector("#app .question")) go(moment.moment);
}
