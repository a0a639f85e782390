// The Share dialog: a tab for each way to take the present run elsewhere.
import styles from "../../../styles/share.css";
import { adopt, button, element } from "../../shared/dom.js";
import { isFramed } from "../../shared/frame.js";
import { exportPanel } from "../export/panel.js";
import { command } from "../page.js";
import { type Subject, currentSubject } from "../subject.js";
import { embedPanel } from "./embed.js";
import { lessonPanel } from "./lesson-file.js";
import { linkPanel } from "./link.js";
import { offlinePanel } from "./single-file.js";

const TABS: [name: string, panel: (subject: Subject) => HTMLElement, needsSite?: boolean][] = [
  ["Link", linkPanel, true],
  ["Embed", embedPanel, true],
  ["Export", () => exportPanel()],
  ["Lesson file", lessonPanel],
  ["Offline", offlinePanel, true],
];

adopt(styles);

export function openSharing(): void {
  const subject = currentSubject();
  if (!subject || document.querySelector("dialog.share")) return;
  command("pause");
  const offered = TABS.filter(([, , needsSite]) => !(needsSite && isFramed()));
  // A tab is built when it is first shown, and then keeps what was typed into it.
  const panels = offered.map(([name]) => element("div", { role: "tabpanel", "aria-label": name }));
  const select = (chosen: number): void => {
    if (!panels[chosen].firstChild) panels[chosen].append(offered[chosen][1](subject));
    tabs.forEach((tab, index) => {
      [tab.ariaSelected, tab.tabIndex, panels[index].hidden] = [String(index === chosen), index === chosen ? 0 : -1, index !== chosen];
    });
  };
  const tabs = offered.map(([name], index) => {
    const tab = Object.assign(button(name, () => select(index)), { role: "tab" });
    tab.onkeydown = ({ key }) => {
      const neighbour = tabs[(index + tabs.length + (key === "ArrowRight" ? 1 : -1)) % tabs.length];
      if (key !== "ArrowRight" && key !== "ArrowLeft") return;
      neighbour.focus();
      neighbour.click();
    };
    return tab;
  });
  const close = Object.assign(button("×", () => dialog.close()), { className: "square", ariaLabel: "Close" });
  const head = element("div", { class: "share-head" }, element("h2", {}, "Share"), element("div", { role: "tablist" }, ...tabs), close);
  const dialog = element("dialog", { class: "share", "aria-label": "Share" }, head, ...warnings(subject), ...panels);
  dialog.onclose = () => dialog.remove();
  addEventListener("hashchange", () => dialog.close(), { once: true });
  select(0);
  document.body.append(dialog);
  dialog.showModal();
}

function warnings(subject: Subject): HTMLElement[] {
  if (!("run" in subject)) return [];
  return [
    document.documentElement.dataset.editor === "stale" && "The code in the editor has errors. What is shared here is the last program that ran.",
    subject.run.schedule === undefined && "This run is so long that its beginning is no longer kept, so the program is shared without it.",
  ].flatMap((words) => (words ? [element("p", { class: "share-warning" }, words)] : []));
}
