import assert from "node:assert/strict";
import { pageTest } from "./playground.js";

pageTest("the opening lesson runs before the deferred code has arrived", async (app, page) => {
  const requests = [];
  // The request is left hanging, so a page that needed the code would freeze.
  await page.route("**/deferred-*.wasm", (route) => requests.push(route.request().resourceType()));
  await app.visit("");
  await app.click("Next", "Next", "Back");
  await app.step("P2", 3);
  await page.getByRole("button", { name: /show me/i }).first().click();
  await app.click("Next");
  assert.deepEqual(requests, ["fetch"]);
});

pageTest("a lesson that needs the deferred code at once fetches it", async (app) => {
  await app.open("philosophers-naive");
  await app.step("philosopher(0)");
  assert.deepEqual(await app.position(), [2, 2]);
});
