// Starts the page's WebAssembly, and gives it what it asks of the browser.
import { fail, parsed } from "./boot.js";
import start, * as bindings from "interleave-page";
import { compile, request } from "../shared/files.js";
import "./checker.js";
import { fetchClassroomAhead, startClassroom } from "./classroom-loader.js";
import "./editor-loader.js";
import { welcome } from "./welcome.js";

window.wasmBindings = bindings as unknown as Bridge;

window.fetchLesson = (id, then) => {
  const text = request(`lessons/${id}.md`).then((response) => response.text());
  text.then(
    (file) => then(true, file),
    (reason: unknown) => then(false, String(reason)),
  );
};

let drawings = 0;
let settled = false;
window.pageDrawn = () => {
  // The page is still drawing, and a listener may call back into it.
  queueMicrotask(() => {
    if (drawings++ === 0) startClassroom();
    dispatchEvent(new Event("interleave-drawn"));
    if (settled || !document.querySelector("main")) return;
    settled = true;
    const slot = document.querySelector(".aside-slot");
    if (slot) welcome(slot);
    setTimeout(fetchClassroomAhead, 50);
  });
};

Promise.all([compile("page.wasm"), parsed])
  .then(([module]) => start({ module_or_path: module }))
  .catch(fail);
