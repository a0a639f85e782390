import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before } from "node:test";
import { run, scratchFolder, servesTheSite } from "./outside.js";
import { pageTest } from "./playground.js";
import { dist, root } from "./site.js";

const folder = scratchFolder();
const [, version] = readFileSync(join(root, "Cargo.toml"), "utf8").match(/workspace.package]\nversion = "(.*)"/);
before(() => run(folder, join(root, "scripts/package.sh"), dist, "."));

pageTest("the archive holds the whole site", async (app) => {
  await run(folder, "tar", "-xzf", `interleave-site-${version}.tar.gz`);
  await servesTheSite(app, join(folder, `interleave-site-${version}`));
});

pageTest("the npm package holds the site and the element's types", async (app) => {
  writeFileSync(join(folder, "package.json"), "{}");
  await run(folder, "npm", "install", "--offline", `./interleave-playground-${version}.tgz`);
  await servesTheSite(app, join(folder, "node_modules/interleave-playground/dist"));

  const typeCheck = (line) => {
    const opening = 'import type { State } from "interleave-playground";\nconst demo = document.createElement("interleave-demo");';
    writeFileSync(join(folder, "course.ts"), `${opening}\n${line}`);
    return run(folder, join(root, "node_modules/.bin/tsc"), "--noEmit", "--strict", "--lib", "es2022,dom", "course.ts");
  };
  await typeCheck('demo.addEventListener("interleave-violation", ({ detail }): Promise<State> => demo.go(detail.state.moment - 1));');
  await assert.rejects(typeCheck('demo.go("first");'), ({ stdout }) => /'string' is not assignable/.test(stdout));
});
