// Joined to the page's script by scripts/split-page.js. It supplies the code that the first download leaves out.

type Code = Record<string, (...values: unknown[]) => unknown>;

/** The page's imports, and with them a stand-in for every deferred function. */
export function withDeferredCode(
  imports: WebAssembly.Imports,
  firstHalf: () => WebAssembly.Exports,
  address: URL,
): WebAssembly.Imports {
  let compiled: WebAssembly.Module | undefined;
  let code: Code | undefined;

  const fetchAhead = async (): Promise<void> => {
    try {
      const bytes = await (await fetch(address, { priority: "low" })).arrayBuffer();
      compiled ??= await WebAssembly.compile(bytes);
    } catch {
      // It is fetched again when it is needed, and a failure is reported then.
    }
  };
  // By the time that a lesson is on the screen, the first download is over.
  new MutationObserver((_, observer) => {
    if (!document.querySelector("main")) return;
    observer.disconnect();
    setTimeout(fetchAhead, 50);
  }).observe(document.body, { childList: true, subtree: true });

  // Rust cannot wait in the middle of a call, so code that is needed before it has arrived is fetched on the spot.
  const fetchNow = (): WebAssembly.Module => {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    request.overrideMimeType("text/plain; charset=x-user-defined");
    request.send();
    if (request.status !== 200) throw new Error(`Part of the page could not be loaded (status ${request.status}).`);
    return new WebAssembly.Module(Uint8Array.from(request.responseText, (byte) => byte.charCodeAt(0)));
  };

  const standIn =
    (name: string) =>
    (...values: unknown[]): unknown => {
      code ??= new WebAssembly.Instance((compiled ??= fetchNow()), { ...imports, first: firstHalf() }).exports as Code;
      return code[name](...values);
    };
  return { ...imports, deferred: new Proxy({}, { get: (_, name: string) => standIn(name) }) };
}
