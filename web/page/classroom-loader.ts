// Fetches static/scripts/classroom: at once for its addresses and buttons, and otherwise after the first lesson.
import { fail } from "./boot.js";
import { isFramed } from "../shared/frame.js";
import { lazy } from "./lazy.js";

type Classroom = typeof import("../classroom/main.js");

const fetchClassroom = lazy<Classroom>("classroom.js");
const isScripted = (): boolean =>
  /^#\/*(run|embed|challenges?)(\/|$)/.test(location.hash) || isFramed();

function use(action: (classroom: Classroom) => void): void {
  fetchClassroom().then(action, () => fail("Part of the page could not be loaded."));
}

export function startClassroom(): void {
  const follow = (): void => void (isScripted() && use((classroom) => classroom.followAddress()));
  addEventListener("hashchange", follow);
  follow();
  document.addEventListener("click", ({ target }) => {
    const tool = (target as Element).closest?.<HTMLElement>("[data-tool]")?.dataset.tool;
    if (tool) use((classroom) => classroom.useTool(tool));
  });
}

/** If it fails, it is fetched again when it is needed. */
export function fetchClassroomAhead(): void {
  fetchClassroom().catch(() => undefined);
}
