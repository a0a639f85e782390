// CodeMirror puts its styles in a <style> element, which a strict content security policy refuses.
import { StyleModule } from "style-mod";

const sheet = new CSSStyleSheet();
document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
const mounted = new Set<StyleModule>();

StyleModule.mount = (_root, modules) => {
  const all = modules instanceof StyleModule ? [modules] : modules;
  if (all.every((module) => mounted.has(module))) return;
  for (const module of all) mounted.add(module);
  sheet.replaceSync([...new Set([...all, ...mounted])].map((module) => module.getRules()).join("\n"));
};
