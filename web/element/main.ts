// <interleave-demo>, for other people's pages. Each is a frame of its own, so they share nothing with the page or each other.
import { contentOf } from "./content.js";
import type { FrameMessage, State } from "../generated/embed.js";
import type { InterleaveDemo } from "./protocol.js";

const OPTIONS = ["panels", "theme", "step", "scenario", "settings", "autoplay", "editable"];
const FIRST_HEIGHT = 560;
const MAX_HEIGHT = 20_000;
/** The site is the folder that this script came from. As a module it cannot tell, and needs the `site` attribute. */
const script = (document.currentScript ?? document.querySelector("script[src*='interleave-demo']")) as HTMLScriptElement | null;

class Demo extends HTMLElement implements InterleaveDemo {
  static readonly observedAttributes = ["lesson", "challenge", "src", "site", "height", ...OPTIONS];

  state: State | undefined;
  ready!: Promise<State>;
  #settle!: { resolve(state: State): void; reject(error: Error): void; done: boolean };
  #frame: HTMLIFrameElement | undefined;
  #replies = new Map<number, (reply: { state?: State; error?: string }) => void>();
  #orders = 0;
  #due = false;
  readonly #notice = Object.assign(document.createElement("p"), { role: "alert", hidden: true });

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(":host{display:block}:host([hidden]){display:none}p{padding:1em;border:1px solid;border-radius:10px}");
    const shadow = this.attachShadow({ mode: "open" });
    shadow.adoptedStyleSheets = [sheet];
    // The frame stays in the page's own tree, where reveal.js looks for it. The program's text has no slot, so it is not shown.
    shadow.append(this.#notice, Object.assign(document.createElement("slot"), { name: "frame" }));
    this.#expect();
  }

  step = (moves: string): Promise<State> => this.#order({ command: "step", moves });
  next = (): Promise<State> => this.#order({ command: "next" });
  back = (): Promise<State> => this.#order({ command: "back" });
  go = (moment: number): Promise<State> => this.#order({ command: "go", moment });
  play = (): Promise<State> => this.#order({ command: "play" });
  pause = (): Promise<State> => this.#order({ command: "pause" });
  reset = (): Promise<State> => this.#order({ command: "reset" });

  connectedCallback(): void {
    addEventListener("message", this.#listener);
    this.#restart();
  }

  disconnectedCallback(): void {
    removeEventListener("message", this.#listener);
    this.#clear();
  }

  attributeChangedCallback(_name: string, before: string | null, after: string | null): void {
    if (this.isConnected && before !== after) this.#restart();
  }

  #expect(): void {
    this.ready = new Promise((resolve, reject) => (this.#settle = { resolve, reject, done: false }));
    // A page that never asks is not told of a rejection twice.
    this.ready.catch(() => undefined);
  }

  #clear(): void {
    // A copy of the element brings a copy of the frame along.
    for (const frame of this.querySelectorAll(":scope > iframe")) frame.remove();
    for (const reply of this.#replies.values()) reply({ error: "The demo was removed or changed." });
    this.#replies.clear();
    this.#frame = this.state = undefined;
    if (this.#settle.done) this.#expect();
  }

  #restart(): void {
    this.#clear();
    if (this.#due) return;
    this.#due = true;
    // Until the page is parsed, the element's text may be missing.
    if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", () => this.#build(), { once: true });
    else queueMicrotask(() => this.#build());
  }

  #build(): void {
    this.#due = false;
    this.#notice.hidden = true;
    if (!this.isConnected) return;
    const [lesson, challenge, folder, height] = ["lesson", "challenge", "site", "height"].map((name) => this.getAttribute(name));
    const site = new URL(folder === null ? script?.src || "about:blank" : folder.replace(/\/?$/, "/"), document.baseURI);
    if (!/^https?:$/.test(site.protocol)) return this.#fail("<interleave-demo> cannot tell where the site is. Give it a site attribute with an http or https address.");
    const path = lesson !== null ? encodeURIComponent(lesson) : challenge !== null ? `challenge/${encodeURIComponent(challenge)}` : "hosted";
    const query = new URLSearchParams(OPTIONS.filter((name) => this.hasAttribute(name)).map((name) => [name, this.getAttribute(name) ?? ""]));
    const frame = (this.#frame = document.createElement("iframe"));
    Object.assign(frame, { slot: "frame", title: this.title || `Interleave: ${lesson ?? challenge ?? "a program"}`, allow: "clipboard-write" });
    frame.src = new URL(`index.html#/embed/${path}?${query}`, site).href;
    frame.style.cssText = `display:block;box-sizing:content-box;width:100%;max-width:none;max-height:none;margin:0;border:0;border-radius:10px;height:${FIRST_HEIGHT}px`;
    if (height !== null) frame.style.height = /^\d+$/.test(height) ? `${height}px` : height;
    this.append(frame);
  }

  readonly #listener = ({ source, origin, data }: MessageEvent): void => {
    const frame = this.#frame;
    // Inside a sandbox, the frame has no origin.
    const isOurs = frame && source === frame.contentWindow && (origin === new URL(frame.src).origin || self.origin === "null");
    if (isOurs && data?.source === "interleave") this.#hear(data as FrameMessage, frame);
  };

  #hear(message: FrameMessage, frame: HTMLIFrameElement): void {
    if ("state" in message && message.state) this.state = message.state;
    switch (message.type) {
      case "waiting":
        return void contentOf(this).then(
          (file) => frame === this.#frame && this.#send({ command: "open", file, name: this.title }, ({ error }) => error && frame === this.#frame && this.#fail(error)),
          (reason: unknown) => frame === this.#frame && this.#fail(String(reason)),
        );
      case "ready":
        // reveal.js stops only the slides that it has shown.
        if (this.closest(".reveal .slides section:is(.past, .future)")) frame.contentWindow?.postMessage("slide:stop", "*");
        this.#settle.done = true;
        this.#settle.resolve(message.state);
        return this.#tell("ready", message.state);
      case "step":
        return this.#tell("step", message.state);
      case "violation":
        return this.#tell("violation", { kind: message.kind, message: message.message, state: message.state });
      case "solved":
        return this.#tell("challenge-solved", { challenge: message.challenge, link: message.link });
      case "error":
        return this.#reject(String(message.message));
      case "reply":
        this.#replies.get(message.id ?? 0)?.(message);
        return void this.#replies.delete(message.id ?? 0);
      case "resize":
        if (!this.hasAttribute("height") && message.height > 0) frame.style.height = `${Math.min(message.height, MAX_HEIGHT)}px`;
    }
  }

  #send(order: object, reply: (reply: { state?: State; error?: string }) => unknown): void {
    const frame = this.#frame;
    if (!frame) return void reply({ error: "The demo was removed or changed." });
    this.#replies.set(++this.#orders, reply);
    frame.contentWindow?.postMessage({ target: "interleave", id: this.#orders, ...order }, self.origin === "null" ? "*" : new URL(frame.src).origin);
  }

  async #order(order: object): Promise<State> {
    await this.ready;
    return new Promise((resolve, reject) => this.#send(order, ({ state, error }) => (state ? resolve(state) : reject(new Error(error)))));
  }

  #tell(name: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(`interleave-${name}`, { detail, bubbles: true, composed: true }));
  }

  #reject(message: string): void {
    this.#settle.done = true;
    this.#settle.reject(new Error(message));
    this.#tell("error", { message });
  }

  /** For what the frame cannot show itself. */
  #fail(message: string): void {
    this.#frame?.remove();
    Object.assign(this.#notice, { textContent: message, hidden: false });
    this.#reject(message);
  }
}

if (!customElements.get("interleave-demo")) customElements.define("interleave-demo", Demo);
