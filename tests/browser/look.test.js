import assert from "node:assert/strict";
import { inView } from "./clipping.js";
import { accessibilityFaults, pageTest } from "./playground.js";

const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true };

for (const [id, size, processes] of [
  ["philosophers-naive", "Philosophers", 8],
  ["sleeping-barber", "Customers", 9],
]) {
  pageTest(`${id} at its largest fits 1280×720`, async (app, page) => {
    await app.open(id);
    await app.choose(size, "8");
    await app.press(...Array(20).fill("ArrowRight"));
    assert.deepEqual(await app.overflow(), [0, 0]);
    assert.deepEqual(await inView(page.getByRole("button", { name: /^Step / })), Array(processes).fill(true));
    assert.deepEqual(await inView(page.locator("tr[aria-current] th")), [true]);
  });
}

pageTest("no Step button moves while the run goes into deadlock", async (app) => {
  await app.open("philosophers-naive");
  const pixels = async () => Object.values(await app.button("Step philosopher(4)").boundingBox()).map(Math.floor);
  const before = await pixels();
  for (const key of "1234512345") {
    await app.press(key);
    assert.deepEqual(await pixels(), before);
  }
});

pageTest(
  "on a phone nothing sticks out, and the controls stay in reach",
  async (app, page) => {
    for (const id of ["semaphore-m1-m8", "philosophers-naive", "sleeping-barber", "bakery"]) {
      await app.open(id);
      await app.button("Next").tap();
      assert.equal((await app.overflow())[0], 0, id);
      assert.deepEqual(await inView(page.getByRole("button", { name: /^(Reset|Back|Play|Next)$/ })), Array(4).fill(true));
    }
  },
  PHONE,
);

pageTest("the theme follows the system until it is switched, and is remembered", async (app, page) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await app.open("peterson");
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await app.click("Switch between light and dark");
  await page.reload();
  assert.equal(await background(), light);
});

for (const colorScheme of ["light", "dark"]) {
  pageTest(
    `axe finds no fault in the ${colorScheme} theme`,
    async (app, page) => {
      for (const id of ["semaphore-m1-m8", "philosophers-naive", "sleeping-barber"]) {
        await app.open(id);
        await app.click("Next", "Next");
        assert.deepEqual(await accessibilityFaults(page), [], id);
      }
      await app.click("Read on", "Settings", "Variables", "Key to the signs");
      await page.getByText("More", { exact: true }).click();
      assert.deepEqual(await accessibilityFaults(page), []);
      await page.getByRole("navigation").getByRole("button").click();
      assert.deepEqual(await accessibilityFaults(page), []);
      await app.open("unknown");
      assert.deepEqual(await accessibilityFaults(page), []);
    },
    { colorScheme, reducedMotion: "reduce" },
  );
}
