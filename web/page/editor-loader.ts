// Fetches the editor when it is first needed: to be opened, for a lesson that has a draft, or for a dropped file.
import { button } from "../shared/dom.js";
import { isFramed } from "../shared/frame.js";
import { storedKeys } from "../shared/storage.js";
import { lazy } from "./lazy.js";

type Editor = typeof import("../editor/main.js");

const fetchEditor = lazy<Editor>("editor.js");
let editor: Editor | undefined;
let shown: Shown | undefined;
let loading: Promise<void> | undefined;
let failed = false;

function load(): Promise<void> {
  return (loading ??= fetchEditor().then(
    (module) => (editor = module).follow(shown),
    () => {
      failed = true;
      const retry = button("The editor could not be loaded. Try again", () => {
        retry.remove();
        loading = undefined;
        void load();
      });
      document.querySelector(".editor-slot")?.replaceChildren(retry);
      // The next opening tries again too.
      if (!shown?.editing) loading = undefined;
    },
  ));
}

/** The edit of a link's program may be among the earlier drafts. */
function mayHaveDraft(id: string): boolean {
  const isLink = /^#\/*run\//.test(location.hash);
  return storedKeys().some((key) => key === `interleave-draft:${id}` || (isLink && key.startsWith("interleave-earlier:")));
}

window.followEditor = (id, visit, source, original, edited, editing) => {
  const arrived = visit !== shown?.visit;
  shown = id ? { id, visit, source, original, edited, editing } : undefined;
  if (failed && (arrived || !editing)) loading = undefined;
  // The page is still drawing, and the editor may call back into it.
  if (editor) queueMicrotask(() => editor?.follow(shown));
  else if (shown && (editing || (arrived && mayHaveDraft(id)))) void load();
};

window.openFiles = (files) => void load().then(() => editor?.openFiles(files));

for (const kind of ["dragover", "drop"] as const) {
  const onFiles = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files") || isFramed()) return;
    event.preventDefault();
    event.stopPropagation();
    if (kind === "drop") window.openFiles([...event.dataTransfer.files]);
  };
  addEventListener(kind, onFiles, true);
}
