// Starts a lesson that was saved as one HTML file: turns the files inside it into blobs, and runs the page from those.
const TYPES: Record<string, string> = { js: "text/javascript", css: "text/css", wasm: "application/wasm", svg: "image/svg+xml" };

async function blobAddress(name: string, packed: string): Promise<string> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const type = TYPES[name.replace(/.*\./, "")];
  return URL.createObjectURL(new Blob([await new Response(unpacked).arrayBuffer()], { type }));
}

function load(tag: "link" | "script", properties: object): Promise<unknown> {
  return new Promise((onload, onerror) => document.head.append(Object.assign(document.createElement(tag), properties, { onload, onerror })));
}

async function unpack(list: HTMLElement): Promise<void> {
  const packed = Object.entries(JSON.parse(list.textContent ?? "") as Record<string, string>);
  const files = Object.fromEntries(await Promise.all(packed.map(async ([name, text]) => [name, await blobAddress(name, text)])));
  list.textContent = JSON.stringify(files);
  void load("link", { rel: "icon", href: files["icon.svg"] });
  await load("link", { rel: "stylesheet", href: files["page.css"] });
  await load("script", { src: files["page.js"] });
}

const list = document.getElementById("files");
const failure = document.getElementById("failure");
if (list && failure) {
  // It is hidden as the file arrives. From here the page's own styles decide.
  unpack(list)
    .catch(() => failure.querySelector("pre")?.append("This file is damaged, or this site does not let it run."))
    .finally(() => (failure.hidden = false));
}

export {};
