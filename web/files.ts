// The site's files. Their names carry a hash, and the page lists them; in a single file they are blobs.

let addresses: Record<string, string> | undefined;

export function listedFiles(): Record<string, string> {
  return (addresses ??= JSON.parse(document.getElementById("files")?.textContent ?? "{}") as Record<string, string>);
}

export function address(name: string): string {
  return new URL(listedFiles()[name] ?? name, document.baseURI.replace(/^about:.*/, "file:///")).href;
}

/** A sandboxed frame has no origin, so the browser hides the site's own files from it unless the server allows them. */
const UNREACHED =
  self.origin === "null" && location.protocol.startsWith("http")
    ? "this frame is sandboxed, so the server must send Access-Control-Allow-Origin: *"
    : "the server could not be reached";

/** Rejects with a reason that fits after "could not be loaded:". */
export async function request(name: string, options?: RequestInit): Promise<Response> {
  const response = await fetch(address(name), options).catch(() => Promise.reject(UNREACHED));
  return response.ok ? response : Promise.reject(`the server answered ${response.status}`);
}

/** Streaming needs the right MIME type, and not every server gives it. */
export async function compile(name: string, options?: RequestInit): Promise<WebAssembly.Module> {
  const response = await request(name, options);
  const headers = { "content-type": "application/wasm" };
  const typed = response.headers.get("content-type") === headers["content-type"];
  return WebAssembly.compileStreaming(typed ? response : new Response(response.body, { headers }));
}
