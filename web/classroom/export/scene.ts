// The scene as a picture that needs nothing from the page. It keeps to the SVG that slide programs understand.

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 8;
const HEADING = { height: 28, size: 15 };
const PNG_SCALE = 3;
/** Written where an element differs from its parent. */
const INHERITED = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"];
const OF_TEXT = ["font-family", "font-size", "font-weight", "font-style", "text-anchor"];
const OF_THE_PAGE = /^(class|style|role|aria-.*)$/;

export interface Picture {
  svg: Blob;
  width: number;
  height: number;
}

function shape(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  // XML has no way to write most control characters.
  if (text) made.append(text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd"));
  return made;
}

/** A mixed colour is computed as `color(srgb …)`, which only browsers read. */
function portable(value: string): string {
  const mixed = /^color\(srgb (.*)\)$/.exec(value)?.[1].split(" ").slice(0, 3);
  return mixed ? `rgb(${mixed.map((part) => Math.round(Number(part) * 255)).join(", ")})` : value.replace(/(?<=\d)px\b/g, "");
}

/** A copy with its styles as attributes: none if it is invisible, and two if its outline lies under its fill. */
function resolved(source: Element, around?: CSSStyleDeclaration): SVGElement[] {
  const style = getComputedStyle(source);
  if (source.tagName === "title" || style.display === "none" || style.opacity === "0") return [];
  const isText = source.tagName === "text";
  const own = [...source.attributes].filter(({ name }) => !OF_THE_PAGE.test(name)).map(({ name, value }) => [name, value]);
  const attributes: Record<string, string> = Object.fromEntries(own);
  const value = (name: string, from = style): string => portable(from.getPropertyValue(name).replace(/^currentcolor$/i, from.color));
  for (const name of INHERITED) if (!around || value(name) !== value(name, around)) attributes[name] = value(name);
  if (style.opacity !== "1") attributes.opacity = style.opacity;
  if (style.transform !== "none") attributes.transform = style.transform;
  if (isText) {
    for (const name of OF_TEXT) attributes[name] = value(name);
    attributes["font-weight"] = Number(style.fontWeight) >= 600 ? "bold" : "normal";
    // In place of `dominant-baseline: central`.
    attributes.y = (Number(attributes.y ?? 0) + 0.36 * parseFloat(style.fontSize)).toFixed(2);
  }
  const copy = (changes = {}): SVGElement => {
    const made = shape(source.tagName, { ...attributes, ...changes }, isText ? (source.textContent ?? "") : "");
    if (!isText) made.append(...[...source.children].flatMap((child) => resolved(child, style)));
    return made;
  };
  return style.paintOrder.startsWith("stroke") ? [copy(), copy({ stroke: "none" })] : [copy()];
}

/** A copy of the scene as it is drawn now. */
export function sceneCopy(): SVGSVGElement | undefined {
  return document.querySelector("#app svg.scene")?.cloneNode(true) as SVGSVGElement | undefined;
}

/** In the colours of the present theme. The title is always in the file, and with `headed` also in the picture. */
export function scenePicture(title: string, headed: boolean): Picture {
  const scene = sceneCopy();
  if (!scene) throw "There is no scene to save.";
  // A copy is never hidden, pointed at or half-way through a move.
  const easel = document.body.appendChild(document.createElement("div"));
  easel.className = "card";
  easel.append(scene);
  const { backgroundColor, color, fontFamily } = getComputedStyle(easel);
  const box = scene.viewBox.baseVal;
  const above = MARGIN + (headed ? HEADING.height : 0);
  const [x, y, width, height] = [box.x - MARGIN, box.y - above, box.width + 2 * MARGIN, box.height + above + MARGIN];
  const picture = shape("svg", { viewBox: `${x} ${y} ${width} ${height}`, width, height, role: "img" });
  picture.append(
    shape("title", {}, title),
    shape("desc", {}, scene.getAttribute("aria-label") ?? ""),
    shape("rect", { x, y, width, height, fill: portable(backgroundColor) }),
    ...[...scene.children].flatMap((child) => resolved(child)),
  );
  if (headed) {
    const size = Math.min(HEADING.size, (1.6 * box.width) / title.length);
    const look = { fill: portable(color), "font-family": fontFamily, "font-size": size, "font-weight": "bold" };
    picture.append(shape("text", { x: box.x + 4, y: box.y - 11, ...look }, title));
  }
  easel.remove();
  return { svg: new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" }), width, height };
}

/** Rejects with a sentence. */
export async function png({ svg, width, height }: Picture): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(width * PNG_SCALE, height * PNG_SCALE);
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob();
  } catch {
    throw "This browser could not turn the scene into a PNG. The SVG has the same picture.";
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
