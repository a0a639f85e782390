// Finds text that a reader could not read whole.

/** Runs in the page. A box that scrolls up and down may hide text, unless it is one that should always be read whole. */
export function unreadable() {
  const faults = [];
  const report = (what, node) => faults.push(`${what}: ${node.textContent.trim().slice(0, 50)} (${(node.parentElement ?? node).closest("[class]")?.getAttribute("class")})`);
  const root = document.documentElement;
  if (root.scrollWidth > innerWidth || root.scrollHeight > innerHeight) faults.push("the page scrolls");

  const frames = new Map();
  /** The nearest element that cuts off what sticks out of it. */
  const frameOf = (element) => {
    if (element === root) return root;
    if (!frames.has(element)) frames.set(element, getComputedStyle(element).overflowX === "visible" ? frameOf(element.parentElement) : element);
    return frames.get(element);
  };
  const boxes = [];
  const texts = document.createTreeWalker(document.querySelector(".page"), NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const [text, parent] = [texts.currentNode, texts.currentNode.parentElement];
    if (!text.data.trim() || parent.closest(".unseen, .gone, h1.site, option, title") || parent.matches("details:not([open])") || !parent.checkVisibility({ visibilityProperty: true, opacityProperty: true })) continue;
    if (text.data.includes("…") && parent.closest(".picture, .timeline, .step-bar")) report("ellipsis", text);
    const range = new Range();
    for (const { 0: name, index } of text.data.matchAll(/[\p{L}\d_]{2,}/gu)) {
      range.setStart(text, index);
      range.setEnd(text, index + name.length);
      if (new Set([...range.getClientRects()].filter((it) => it.width > 0).map((it) => Math.round(it.top))).size > 1) report("broken name", text);
    }
    range.setStart(text, text.data.search(/\S/));
    range.setEnd(text, text.data.trimEnd().length);
    const frame = frameOf(parent);
    const [outer, cell] = [frame.getBoundingClientRect(), parent.closest("td, th, button, .card")?.getBoundingClientRect()];
    const scrolls = /auto|scroll/.test(getComputedStyle(frame).overflowY) && !frame.matches(".story");
    const heading = parent.closest(".timeline tbody")?.previousElementSibling.querySelector("th").getBoundingClientRect().bottom ?? outer.top;
    for (const box of range.getClientRects()) {
      // A line's box is taller than its letters.
      const [top, bottom] = [box.top + box.height * 0.25, box.bottom - box.height * 0.25];
      if ([outer, cell ?? outer].some((it) => box.left < it.left - 1 || box.right > it.right + 1)) report("cut at the side", text);
      else if (top >= heading && bottom <= outer.bottom) boxes.push({ text, left: box.left + 1, right: box.right - 1, top, bottom });
      else if (!scrolls) report("cut above or below", text);
    }
  }
  for (const frame of new Set(frames.values())) {
    if (frame.scrollWidth > frame.clientWidth + 1 && !frame.closest("svg")) report("scrolls sideways", frame);
  }
  boxes.forEach((one, index) => {
    const other = boxes.slice(index + 1).find((it) => it.left < one.right && one.left < it.right && it.top < one.bottom && one.top < it.bottom);
    if (other) report(`overlaps “${other.text.data}”`, one.text);
  });
  return [...new Set(faults)];
}

/** Whether a click on the middle of each would reach it, with no scrolling. */
export function inView(locator) {
  return locator.evaluateAll((all) =>
    all.map((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    }),
  );
}
