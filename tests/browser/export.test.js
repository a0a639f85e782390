import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { PHONE, faultsInBothThemes, openExport, refuseStorage } from "./lectern.js";
import { pageTest, says } from "./playground.js";

const MARKUP = "</td></text><script>alert(1)</script>&amp;";
const WITH_MARKUP = `int x; string s = "${MARKUP}";\nvoid P() { ++x; s = "é%"; }`;

async function downloaded(app, button) {
  const [download] = await Promise.all([app.page.waitForEvent("download"), app.click(button)]);
  const bytes = await readFile(await download.path());
  return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
}

async function table(app, format) {
  await app.choose("Format", format);
  return downloaded(app, "Download");
}

async function cellsOf(page, html) {
  const viewer = await page.context().newPage();
  await viewer.setContent(html);
  const cells = await viewer.getByRole("row").evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  await viewer.close();
  return cells;
}

pageTest("every format has the table that is on the screen", async (app, page) => {
  await app.open("semaphore-m1-m8");
  const shown = await app.rows();
  await openExport(app);
  const html = await table(app, "HTML");
  const cells = await cellsOf(page, html.text);
  assert.deepEqual([html.name, cells.slice(1)], ["semaphore-m1-m8.html", shown.slice(1)]);
  const lines = async (format) => (await table(app, format)).text.trimEnd().split("\n");
  assert.deepEqual(await lines("CSV"), cells.map((row) => row.map((text) => (text.includes(",") ? `"${text}"` : text)).join(",")));
  assert.deepEqual((await lines("Markdown")).slice(2), cells.slice(1).map((row) => `| ${row.join(" | ")} |`));
  assert.match((await lines("LaTeX")).join("\n"), /^% Needs.*\\resizebox.*\\end\{tabular\}\}$/s);
  await page.getByLabel("Shrink to the page’s width").uncheck();
  assert.deepEqual((await lines("LaTeX")).slice(4, -2), cells.slice(1).map((row) => `${row.join(" & ").replaceAll("_", "\\_")} \\\\`));
});

pageTest("an exercise is blank only where it was asked to be", async (app, page) => {
  await app.open("semaphore-m1-m8");
  await openExport(app);
  const whole = await cellsOf(page, (await table(app, "HTML")).text);
  await page.getByRole("checkbox", { name: "Variables" }).check();
  await app.type("after moment", 3);
  await page.getByText("The blanks start at M4").waitFor();
  const { name, text } = await downloaded(app, "Download");
  const mutex = whole[0].indexOf("mutex");
  assert.equal(name, "semaphore-m1-m8-exercise.html");
  assert.deepEqual(await cellsOf(page, text), whole.map((row, moment) => (moment > 3 ? row.with(mutex, "") : row)));
  await app.type("after moment", 99);
  await page.getByText("nothing is blank").waitFor();
});

pageTest("a program's text stays text", async (app, page) => {
  await app.openProgram(WITH_MARKUP);
  await app.step("P", 3);
  await openExport(app);
  assert.deepEqual((await cellsOf(page, (await table(app, "HTML")).text))[1], ["M1", "-", "0", `"${MARKUP}"`]);
  assert.match((await table(app, "CSV")).text, /^\ufeffTime,.*\nM2,'\+\+x,/s);
  assert.match((await table(app, "LaTeX")).text, /é\\%/);
  await app.press("Escape");
  await app.click("Reset");
  await openExport(app);
  const { text } = await downloaded(app, "Download SVG");
  const found = await page.evaluate((svg) => {
    const parsed = new DOMParser().parseFromString(svg, "image/svg+xml");
    return [parsed.querySelectorAll("parsererror, script").length, parsed.documentElement.textContent.includes("</")];
  }, text);
  assert.deepEqual(found, [0, true]);
});

/** The share of the pixels in which two pictures differ plainly, once both are small enough to forgive their edges. */
function difference(page, pictures) {
  return page.evaluate(async (encoded) => {
    const pixels = async ([text, margin]) => {
      const whole = await createImageBitmap(new Blob([Uint8Array.from(atob(text), (it) => it.charCodeAt(0))]));
      const context = new OffscreenCanvas(120, 60).getContext("2d");
      context.imageSmoothingQuality = "high";
      context.drawImage(whole, margin, margin, whole.width - 2 * margin, whole.height - 2 * margin, 0, 0, 120, 60);
      return context.getImageData(0, 0, 120, 60).data;
    };
    const [one, other] = await Promise.all(encoded.map(pixels));
    return one.filter((value, index) => Math.abs(value - other[index]) > 48).length / one.length;
  }, pictures.map(([bytes, margin]) => [bytes.toString("base64"), margin]));
}

for (const [id, colorScheme] of [["philosophers-naive", "light"], ["sleeping-barber", "dark"], ["bounded-buffer", "light"]]) {
  const body = async (app, page) => {
    await app.open(id);
    await app.press("ArrowRight", "ArrowRight");
    const clip = await app.scene.locator("svg.scene").evaluate((scene) => {
      const [box, { a: scale, e, f }] = [scene.viewBox.baseVal, scene.getScreenCTM()];
      return { x: e + box.x * scale, y: f + box.y * scale, width: box.width * scale, height: box.height * scale };
    });
    const seen = await page.screenshot({ clip });
    await openExport(app);
    await page.getByLabel("With its title").uncheck();
    const [svg, png] = [await downloaded(app, "Download SVG"), await downloaded(app, "Download PNG")];
    assert.deepEqual([svg.name, png.name], [`${id}-m3.svg`, `${id}-m3.png`]);
    assert.doesNotMatch(svg.text, /class=|[ <]style|var\(|color\(|color-mix|light-dark|currentcolor|href/i);
    const differing = await difference(page, [[seen, 0], [png.bytes, 24]]);
    assert.ok(differing < 0.005, `${differing} of the picture differs`);
  };
  pageTest(`the picture of ${id} needs nothing from the page, and looks like it`, body, { colorScheme, reducedMotion: "reduce", viewport: { width: 1900, height: 720 } });
}

pageTest(
  "the table is copied by keyboard",
  async (app, page) => {
    await app.open("semaphore-m1-m8");
    await openExport(app);
    await page.getByRole("combobox", { name: "Format" }).focus();
    await app.press("ArrowDown", "Tab", "Enter");
    await app.button("Copied").waitFor();
    assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^\| Time \| P1 .*\n\| M8 \|[^\n]*\n$/s);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

pageTest(
  "on a phone and without storage, exports work and axe finds nothing",
  async (app, page) => {
    await refuseStorage(page);
    await app.open("peterson");
    await openExport(app);
    assert.deepEqual(await faultsInBothThemes(page), []);
    await page.getByRole("checkbox", { name: "Statements" }).tap();
    assert.match((await table(app, "HTML")).text, /class="blank"/);
    await page.locator(".export-preview table").waitFor();
    await says(page.locator(".export [role=status]"), /The blanks start at M2/);
    assert.deepEqual(await faultsInBothThemes(page), []);
    assert.equal((await downloaded(app, "Download PNG")).bytes.toString("latin1", 1, 4), "PNG");
    assert.equal(await page.getByRole("dialog").evaluate((dialog) => dialog.scrollWidth - dialog.clientWidth), 0);
  },
  PHONE,
);
