import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { run, scratchFolder, servesTheSite } from "../browser/outside.js";
import { pageTest } from "../browser/playground.js";
import { root } from "../browser/site.js";

const repository = pathToFileURL(root).href.replace(/\/$/, "");

test("cargo installs the command, with its lessons inside", async () => {
  const folder = scratchFolder();
  await run(folder, "cargo", "install", "--git", repository, "--root", folder, "interleave-cli");
  const report = JSON.parse(await run(folder, join(folder, "bin/interleave"), "check", "peterson", "--json"));
  assert.equal(report.properties.mutual_exclusion.verdict, "holds");
});

pageTest("npm builds and installs the site", async (app) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "package.json"), "{}");
  await run(folder, "npm", "install", `git+${repository}`);
  await servesTheSite(app, join(folder, "node_modules/interleave-playground/dist"));
});
