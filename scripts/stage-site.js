// Trunk runs this after a build, to turn its output into the site. Every file but the entry points is named by its
// hash, so that no cache can mix two releases. Given a folder, it stages the last build there again, with new scripts.
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { build } from "esbuild";

const BUILT = "target/built-wasm";
const site = process.argv[2] ?? process.env.TRUNK_STAGING_DIR;
/** What a visitor needs offline: each file's path and digest. */
const offline = {};
/** The hashed path of each name that the scripts ask for. */
const paths = {};

function write(path, content) {
  mkdirSync(dirname(join(site, path)), { recursive: true });
  writeFileSync(join(site, path), content);
  offline[path] = createHash("sha256").update(content).digest("base64");
}

function writeHashed(name, content) {
  paths[name] = name.replace(".", `-${createHash("sha256").update(content).digest("hex").slice(0, 8)}.`);
  write(paths[name], content);
}

const plugin = {
  name: "interleave",
  setup(bundler) {
    bundler.onResolve({ filter: /^interleave-/ }, ({ path }) => ({ path: resolve(BUILT, `${path}.js`) }));
  },
};

async function bundle(entry, format = "iife", define = {}) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    format,
    define: { "import.meta.url": "location.href", ...define },
    bundle: true,
    minify: true,
    write: false,
    charset: "utf8",
    supported: { "dynamic-import": true },
    // An older browser can still read the loader, and so is told that it is too old.
    target: entry === "web/loader.ts" ? "es2018" : ["safari16.4", "chrome111", "firefox121"],
    plugins: [plugin],
  });
  return outputFiles[0].text;
}

if (process.argv[2] === undefined) {
  rmSync(BUILT, { recursive: true, force: true });
  cpSync(site, BUILT, { recursive: true });
}
for (const file of existsSync(site) ? readdirSync(site) : []) {
  if (/^(interleave-(page|worker)|\w+-[0-9a-f]{8}\.)/.test(file)) rmSync(join(site, file));
}

writeHashed("page.wasm", readFileSync(join(BUILT, "interleave-page_bg.wasm")));
writeHashed("checker.wasm", readFileSync(join(BUILT, "interleave-worker_bg.wasm")));
writeHashed("icon.svg", readFileSync("static/icon.svg"));
writeHashed("page.css", await bundle("static/styles/page.css"));
writeHashed("page.js", await bundle("web/loader.ts", "iife", { WORKS_OFFLINE: `${process.env.INTERLEAVE_OFFLINE !== "no"}` }));
writeHashed("checker.js", await bundle("web/checker.ts"));
writeHashed("editor.js", await bundle("web/editor/main.ts", "esm"));
writeHashed("unpack.js", await bundle("web/unpack.ts"));
write("interleave-demo.js", await bundle("web/element/main.ts"));
const types = ["web/generated/embed.ts", "web/element/protocol.ts"].map((path) => readFileSync(path, "utf8").replace(/^(import|\/\/ Generated).*\n/m, ""));
writeFileSync(join(site, "interleave-demo.d.ts"), types.join("\n").trimStart());
cpSync("LICENSE", join(site, "LICENSE"));

// The page has its lessons inside it. These copies are for other pages and for the command.
for (const file of readdirSync("static/lessons", { recursive: true }).filter((path) => path.endsWith(".md"))) {
  cpSync(join("static/lessons", file), join(site, "lessons", file.match(/\d+-([^/\\]*)$/)[1]));
}

const page = readFileSync(join(BUILT, "index.html"), "utf8").replace(/"(\w+\.\w+)"/g, (whole, name) => (name in paths ? `"${paths[name]}"` : whole));
write("index.html", page.replace(">{}<", `>${JSON.stringify(paths)}<`).replace(/^\s+/gm, ""));

const release = { id: createHash("sha256").update(JSON.stringify(offline)).digest("hex").slice(0, 16), digests: offline, script: paths["page.js"] };
write("offline.js", await bundle("web/offline/worker.ts", "iife", { RELEASE: JSON.stringify(release) }));
