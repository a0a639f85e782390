// The parts of the playground that a presenter or an embedding page can leave out.
import styles from "../../styles/chosen-panels.css";
import { adopt } from "../shared/dom.js";

export const PANELS = ["scene", "narration", "code", "variables", "timeline", "verdicts", "controls"] as const;
export type Panel = (typeof PANELS)[number];

adopt(styles);

/** Without a choice, all of them show. */
export function showOnly(chosen: readonly Panel[] | undefined): void {
  const hidden = PANELS.filter((panel) => chosen && !chosen.includes(panel));
  if (hidden.length) document.documentElement.dataset.hide = hidden.join(" ");
  else delete document.documentElement.dataset.hide;
}
