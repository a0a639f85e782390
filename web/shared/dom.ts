// Elements are built from text nodes only, so nothing from a program can become markup.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(label: string, action: () => void, title?: string): HTMLButtonElement {
  const made = element("button", title ? { title } : {}, ...sentence(label));
  made.onclick = action;
  return made;
}

/** The compiler sets code between backticks. */
export function sentence(text: string): (Node | string)[] {
  return text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A strict content security policy refuses a <style> element, and allows this. */
export function adopt(styles: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(styles);
  document.adoptedStyleSheets.push(sheet);
  return sheet;
}

export function download(name: string, content: Blob): void {
  const link = element("a", { download: name, href: URL.createObjectURL(content) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Says on the button whether it worked. */
export async function copy(text: string, pressed: HTMLElement): Promise<void> {
  const label = (pressed.dataset.label ??= pressed.textContent ?? "");
  pressed.ariaLive = "polite";
  let copied = true;
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Frames and plain http have no clipboard API, but still have the old command.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    copied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
  }
  pressed.textContent = copied ? "Copied" : "The browser refuses to copy";
  setTimeout(() => (pressed.textContent = label), 2000);
}
