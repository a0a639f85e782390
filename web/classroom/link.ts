// Packs an object into a link's fragment: `1.`, then its JSON in the zlib format, in base64url. docs/sharing.md has more.
import type { Subject } from "./subject.js";

const VERSION = 1;
/** Twice the largest program leaves room for a lesson and a long run. */
export const MAX_UNPACKED_BYTES = 1024 * 1024;
const DAMAGED = "This link is incomplete or damaged. It may have been cut short on its way here, so ask for it again.";

export function base64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export async function deflated(content: Blob): Promise<Uint8Array> {
  return new Uint8Array(await new Response(content.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer());
}

/** Rejects with a sentence. */
export async function pack(value: object): Promise<string> {
  const json = new Blob([JSON.stringify(value)]);
  if (json.size > MAX_UNPACKED_BYTES) throw "This is too large for a link, which holds up to 1 MB.";
  return `${VERSION}.${base64(await deflated(json)).replace(/\+/g, "-").replace(/\//g, "_").replace(/=+$/, "")}`;
}

/** Rejects with a sentence. The zlib format has a checksum, so a link that has lost anything is refused. */
export async function unpack(text: string): Promise<Record<string, unknown>> {
  // Mail and chat programs take a sentence's last mark for part of the link.
  const [, version, body] = /^(\d+)\.(.*?)[.,;:!)>]*$/s.exec(text) ?? [];
  if (Number(version) > VERSION) throw "This link was made by a newer Interleave than this one. Reload the page, or open it on the site that made it.";
  if (Number(version) !== VERSION) throw DAMAGED;
  let value: unknown;
  try {
    const bytes = Uint8Array.from(atob(body.replace(/-/g, "+").replace(/_/g, "/")), (letter) => letter.charCodeAt(0));
    value = JSON.parse(await inflated(bytes));
  } catch (error) {
    throw typeof error === "string" ? error : DAMAGED;
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw DAMAGED;
  return value as Record<string, unknown>;
}

async function inflated(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  let [taken, size] = [0, 0];
  // A stream unpacks each piece whole, so small pieces let the cap bite early.
  const pieces = new ReadableStream<BufferSource>({
    pull: (stream) => (taken < bytes.length ? stream.enqueue(bytes.subarray(taken, (taken += 1024))) : stream.close()),
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    if ((size += part.value.length) > MAX_UNPACKED_BYTES) throw "This link unpacks to more than 1 MB, so it was not opened.";
    parts.push(part.value);
  }
  return new Blob(parts).text();
}

/** What a lesson that was saved as one file shows, and the site that it came from. */
export const savedFile = JSON.parse(document.getElementById("subject")?.textContent ?? "null") as { site: string; subject: Subject } | null;

/** The whole address of a place on the site, given from `#` on. */
export function siteAddress(fragment: string): string {
  return (savedFile?.site ?? location.href.replace(/[?#].*/, "")) + fragment;
}
