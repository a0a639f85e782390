// Fetches the editor when it is first needed: to be opened, for a lesson that has a draft, or for a dropped file.
{
  type Editor = typeof import("./editor/main.js");
  // scripts/stage-editor.sh adds a hash to this name.
  const address = "./editor.js";
  let editor: Editor | undefined;
  let shown: Shown | undefined;
  let loading: Promise<void> | undefined;
  let failures = 0;

  const load = (): Promise<void> =>
    // A browser remembers a failed import by its address.
    (loading ??= import(failures ? `${address}?${failures}` : address).then(
      (module: Editor) => (editor = module).follow(shown),
      () => {
        failures += 1;
        const retry = document.createElement("button");
        retry.textContent = "The editor could not be loaded. Try again";
        retry.onclick = () => {
          retry.remove();
          loading = undefined;
          void load();
        };
        document.querySelector(".editor-slot")?.replaceChildren(retry);
        // The next opening tries again too.
        if (!shown?.editing) loading = undefined;
      },
    ));

  const hasDraft = (id: string): boolean => {
    try {
      return `interleave-draft:${id}` in localStorage;
    } catch {
      return false;
    }
  };

  window.followEditor = (id, visit, source, original, edited, editing) => {
    const arrived = visit !== shown?.visit;
    shown = id ? { id, visit, source, original, edited, editing } : undefined;
    if (failures && (arrived || !editing)) loading = undefined;
    // The page is still drawing, and the editor may call back into it.
    if (editor) queueMicrotask(() => editor?.follow(shown));
    else if (shown && (editing || (arrived && hasDraft(id)))) void load();
  };

  const onFiles = (kind: "dragover" | "drop", handle?: (files: File[]) => void): void =>
    addEventListener(
      kind,
      (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        handle?.([...event.dataTransfer.files]);
      },
      true,
    );
  onFiles("dragover");
  onFiles("drop", (files) => void load().then(() => editor?.openFiles(files)));
}
