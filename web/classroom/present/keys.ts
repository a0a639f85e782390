// What a clicker or a keyboard can ask of a presentation.

export type Move = "forward" | "back" | "ask";
export type Wish = Move | "larger" | "smaller" | "full-screen" | "escape";

export const isMove = (wish: Wish): wish is Move => wish === "forward" || wish === "back" || wish === "ask";

/** A clicker's blank-screen button sends `.` or `b`, and its start button F5, which would reload the page. */
const WISHES = new Map<string, Wish>([
  ["PageDown", "forward"],
  ["ArrowRight", "forward"],
  ["PageUp", "back"],
  ["ArrowLeft", "back"],
  [".", "ask"],
  ["b", "ask"],
  ["B", "ask"],
  ["+", "larger"],
  ["=", "larger"],
  ["-", "smaller"],
  ["F5", "full-screen"],
  ["Escape", "escape"],
]);

export function wishOf({ key, code, target, ctrlKey, metaKey, altKey }: KeyboardEvent): Wish | undefined {
  const within = (selector: string): boolean => target instanceof Element && target.closest(selector) !== null;
  if (ctrlKey || metaKey || altKey || document.querySelector("dialog[open]")) return undefined;
  // On some layouts a digit's key, which steps a process, types one of these signs.
  if (code.startsWith("Digit")) return undefined;
  if (key === "Escape") return document.querySelector("#app .question") ? undefined : "escape";
  // A clicker must work wherever the last click left the focus.
  if (key.startsWith("Page") || key === "F5") return WISHES.get(key);
  if (within("input:is([type=text], [type=number])") || (key.startsWith("Arrow") && within("select, [role=tablist]"))) return undefined;
  return WISHES.get(key);
}
