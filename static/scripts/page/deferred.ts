// Supplies the code that scripts/split-page.js leaves out of the first download.
import { address, compile, listedFiles } from "../shared/files.js";

type Code = Record<string, (...values: unknown[]) => unknown>;

const NAME = "deferred.wasm";
let compiled: WebAssembly.Module | undefined;
let arriving: Promise<void> | undefined;

/** A development build is not split. After a failure, the next call tries again. */
export async function deferredCode(priority: RequestPriority = "high"): Promise<void> {
  if (compiled || !(NAME in listedFiles())) return;
  arriving ??= compile(NAME, { priority }).then((module) => void (compiled ??= module));
  await arriving.finally(() => (arriving = undefined));
}

// Rust cannot wait in the middle of a call, so code that is needed before it has arrived is fetched on the spot.
function fetchNow(): WebAssembly.Module {
  const request = new XMLHttpRequest();
  request.open("GET", address(NAME), false);
  request.overrideMimeType("text/plain; charset=x-user-defined");
  request.send();
  if (request.status !== 200) throw new Error(`Part of the page could not be loaded (status ${request.status}).`);
  return new WebAssembly.Module(Uint8Array.from(request.responseText, (byte) => byte.charCodeAt(0)));
}

/** The page's imports, and with them a stand-in for every deferred function. */
export function withDeferredCode(imports: WebAssembly.Imports, firstHalf: () => WebAssembly.Exports): WebAssembly.Imports {
  let code: Code | undefined;
  const standIn =
    (name: string) =>
    (...values: unknown[]): unknown => {
      code ??= new WebAssembly.Instance((compiled ??= fetchNow()), { ...imports, first: firstHalf() }).exports as Code;
      return code[name](...values);
    };
  return { ...imports, deferred: new Proxy({}, { get: (_, name: string) => standIn(name) }) };
}
