// Trunk runs this after a build, to turn its output into the site. Every file but the entry points is named by its
// hash, so that no cache can mix two releases. Given a folder, it stages the last build there again, with new scripts.
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { build, transform } from "esbuild";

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
    // A script that imports styles gets them as text.
    if (bundler.initialOptions.entryPoints[0].endsWith(".css")) return;
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { code } = await transform(readFileSync(path), { loader: "css", minify: true });
      return { contents: code, loader: "text" };
    });
  },
};

async function bundle(entry, format = "iife", define = {}) {
  const { outputFiles } = await build({
    entryPoints: [`static/${entry}`],
    format,
    define: { "import.meta.url": "location.href", ...define },
    bundle: true,
    minify: true,
    write: false,
    charset: "utf8",
    target: "es2022",
    loader: { ".c": "text", ".pas": "text" },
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
writeHashed("page.css", await bundle("styles/page.css"));
writeHashed("page.js", await bundle("scripts/page/main.ts"));
writeHashed("checker.js", await bundle("scripts/checker.ts"));
writeHashed("editor.js", await bundle("scripts/editor/main.ts", "esm"));
writeHashed("classroom.js", await bundle("scripts/classroom/main.ts", "esm", { WORKS_OFFLINE: `${process.env.INTERLEAVE_OFFLINE !== "no"}` }));
writeHashed("unpack.js", await bundle("scripts/unpack.ts"));
write("interleave-demo.js", await bundle("scripts/element/main.ts"));
cpSync("static/scripts/element/protocol.ts", join(site, "interleave-demo.d.ts"));
cpSync("LICENSE", join(site, "LICENSE"));

for (const file of readdirSync("static/lessons", { recursive: true }).filter((path) => path.endsWith(".md"))) {
  write(`lessons/${file.match(/\d+-([^/\\]*)$/)[1]}`, readFileSync(join("static/lessons", file)));
}

const page = readFileSync(join(BUILT, "index.html"), "utf8").replace(/"(\w+\.\w+)"/g, (whole, name) => (name in paths ? `"${paths[name]}"` : whole));
write("index.html", page.replace(">{}<", `>${JSON.stringify(paths)}<`).replace(/^\s+/gm, ""));

const release = { id: createHash("sha256").update(JSON.stringify(offline)).digest("hex").slice(0, 16), digests: offline, script: paths["page.js"] };
write("offline.js", await bundle("scripts/offline/worker.ts", "iife", { RELEASE: JSON.stringify(release) }));
