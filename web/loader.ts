// Starts the page's WebAssembly, and fetches the rest of the site for it. src/browser/loader.rs is the other side.
import { fail, isRecentBrowser, parsed } from "./boot.js";
import start from "interleave-page";
import { openChecker } from "./checkers.js";
import type { CodeEditor, Listener } from "./editor/main.js";
import { address, compile, listedFiles, request } from "./files.js";
import { keepOffline } from "./keep-offline.js";

let failedImports = 0;

async function openEditor(listener: Listener): Promise<CodeEditor> {
  try {
    // A browser remembers a failed import by its address.
    const editor: typeof import("./editor/main.js") = await import(address("editor.js") + (failedImports ? `?${failedImports}` : ""));
    return new editor.CodeEditor(listener);
  } catch (error) {
    failedImports++;
    throw error;
  }
}

const interleave = {
  openChecker,
  openEditor,
  keepOffline,
  fileNames: (): string[] => Object.keys(listedFiles()),
  fileBytes: async (name: string): Promise<Uint8Array> => new Uint8Array(await (await request(name)).arrayBuffer()),
};
Object.assign(window, { interleave });

if (isRecentBrowser()) {
  Promise.all([compile("page.wasm"), parsed])
    .then(([module]) => start({ module_or_path: module }))
    .catch(fail);
} else {
  void fail("", "This browser is too old for Interleave");
}
