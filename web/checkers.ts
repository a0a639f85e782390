// Starts checkers: each in a worker, or in the page itself where workers are refused.
import { address, compile, request } from "./files.js";

let compiled: Promise<WebAssembly.Module> | undefined;
let inPage: Promise<unknown> | undefined;
/** How a checker is started. Each way that fails is given up for the rest of the visit. */
const ways = [
  async (): Promise<Port> => new Worker(address("checker.js")),
  // A sandboxed frame has no origin, and so can start a worker only from a blob.
  async (): Promise<Port> => {
    const script = new Blob([await (await request("checker.js")).text()], { type: "text/javascript" });
    return new Worker(URL.createObjectURL(script));
  },
  async (): Promise<Port> => {
    await (inPage ??= import(address("checker.js")));
    return window.checkerInPage();
  },
];
let firstWay = 0;

/** Resolves once the checker is ready for requests. */
async function start(): Promise<Port> {
  const module = await (compiled ??= compile("checker.wasm", { priority: "low" }));
  for (let way = firstWay; way < ways.length; way++) {
    let port: Port | undefined;
    try {
      const started = (port = await ways[way]());
      await new Promise((resolve, reject) => {
        started.onmessage = ({ data }) => (data === "ready" ? resolve(data) : reject(data));
        started.onerror = (event) => reject(event.preventDefault());
        started.postMessage(module);
      });
      firstWay = way;
      return started;
    } catch {
      port?.terminate();
    }
  }
  throw new Error("no way to start the checker");
}

/** `hear` gets each reply, and `fail` a sentence if the checker has ended. */
export function openChecker(hear: (reply: string) => void, fail: (sentence: string) => void): { send(request: string): void; close(): void } {
  let closed = false;
  const port = start().then(
    (started) => {
      started.onmessage = ({ data }) => closed || hear(data);
      started.onerror = (event) => {
        // Otherwise the error would go on to the window, and be taken for the page's own.
        event.preventDefault();
        if (!closed) fail("The checker broke down.");
      };
      return started;
    },
    () => {
      compiled = inPage = undefined;
      if (!closed) fail("The checker could not be started.");
    },
  );
  return {
    send: (text) => void port.then((started) => closed || started?.postMessage(text)),
    close() {
      closed = true;
      void port.then((started) => started?.terminate());
    },
  };
}
