// The Export tab of the Share dialog.
import styles from "../../../styles/export.css";
import { adopt, button, download, element } from "../../shared/dom.js";
import { now } from "../page.js";
import { fileStem } from "../file-stem.js";
import { row } from "./row.js";
import { type Picture, png, scenePicture } from "./scene.js";
import { tableSection } from "./table.js";

adopt(styles);

export function exportPanel(): HTMLElement {
  return element("div", { class: "export" }, tableSection(), sceneSection(), printSection());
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
  const about = element("span", {}, element("p", {}, "This moment, in this theme."), element("label", {}, headed, "With its title"));
  return element("section", {}, row("Scene", about, ...buttons), failure);
}

function printSection(): HTMLElement {
  const about = element("p", {}, "The scene, the program, the verdicts and the whole run.");
  return element("section", {}, row("Handout", about, button("Print", () => print())));
}
