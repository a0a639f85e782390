// The Export tab of the Share dialog.
import styles from "../../../styles/export.css";
import { adopt, button, download, element } from "../../shared/dom.js";
import { now } from "../page.js";
import { fileStem } from "./files.js";
import { type Picture, png, scenePicture } from "./scene.js";
import { tableSection } from "./table.js";

adopt(styles);

export function exportPanel(): HTMLElement {
  return element("div", { class: "export" }, tableSection(), sceneSection(), printSection());
}

function row(heading: string, words: string, ...controls: HTMLElement[]): HTMLElement {
  return element("div", { class: "export-row" }, element("h3", {}, heading), element("p", {}, words), ...controls);
}

function sceneSection(): HTMLElement {
  const headed = element("input", { type: "checkbox", checked: "" });
  const failure = element("p", { class: "notice", role: "alert" });
  const saver = (extension: string, file: (picture: Picture) => Blob | Promise<Blob>) => async () => {
    const { title = "", moment = 1 } = now() ?? {};
    failure.textContent = "";
    try {
      download(`${fileStem()}-m${moment}.${extension}`, await file(scenePicture(`${title}, at M${moment}`, headed.checked)));
    } catch (reason) {
      failure.textContent = String(reason);
    }
  };
  const buttons = [button("Download SVG", saver("svg", ({ svg }) => svg)), button("Download PNG", saver("png", png))];
  const controls = [element("label", {}, headed, "With its title"), ...buttons];
  return element("section", {}, row("Scene", "This moment, in this theme.", ...controls), failure);
}

function printSection(): HTMLElement {
  return element("section", {}, row("Handout", "The scene, the program, the whole timeline and the verdicts.", button("Print", () => print())));
}
