// For tests that work outside the checkout.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { phase, verdicts } from "./checker.js";
import { STRICT } from "./server.js";

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "interleave-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function run(cwd, command, ...words) {
  return (await promisify(execFile)(command, words, { cwd, maxBuffer: 2 ** 26 })).stdout;
}

export async function servesTheSite(app, folder) {
  await app.page.goto(`${(await app.serve({ folder, headers: STRICT })).url}#/lesson/peterson`);
  await app.step("P(0)");
  assert.equal((await app.position())[0], 2);
  await phase(app.page, "done");
  assert.equal((await verdicts(app.page)).mutual_exclusion, "holds");
}
