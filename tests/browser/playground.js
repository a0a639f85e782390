// What the tests share: a browser for each file, and the page as a user finds it, by roles and names.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import axe from "axe-core";
import { startServer } from "./server.js";
import { root, startSite } from "./site.js";

let site;
before(async () => (site = await startSite()));
after(() => site.stop());

/** The id of every lesson, in teaching order. */
export const lessonIds = readdirSync(join(root, "static/lessons"), { recursive: true })
  .filter((path) => path.endsWith(".md"))
  .sort()
  .map((path) => path.match(/\d+-([^/]*)\.md$/)[1]);

/** Yew puts off the rest of its work with a timer once it has run for 16 ms, so drawing can lag behind an action. */
function drawn(page) {
  return page.evaluate(async () => {
    for (let turn = 0; turn < 4; turn++) await new Promise((resume) => setTimeout(resume));
  });
}

export class Playground {
  /** Console errors, uncaught errors, and requests to other sites. A test fails if it leaves any here. */
  problems = [];
  servers = [];

  constructor(page) {
    this.page = page;
    this.timeline = page.getByRole("table", { name: "Timeline" });
    this.narration = page.getByRole("region", { name: "Narration" });
    this.shared = page.getByRole("region", { name: "Shared variables" });
    this.scene = page.getByRole("region", { name: "Scene" });
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && this.problems.push(message.text()));
    page.on("pageerror", (error) => this.problems.push(String(error)));
    page.on("request", (request) => {
      const { protocol, origin } = new URL(request.url());
      const isOwn = [site, ...this.servers].some(({ url }) => new URL(url).origin === origin);
      if (/^(http|ws)/.test(protocol) && !isOwn) this.problems.push(request.url());
    });
  }

  get url() {
    return site.url;
  }

  /** Starts a server, of another origin, that lasts as long as the test. */
  async serve(content) {
    const server = await startServer(content);
    this.servers.push(server);
    return server;
  }

  /** The playground in one of the page's frames. */
  async inFrame(selector = "iframe") {
    const frame = await (await this.page.waitForSelector(selector, { state: "attached" })).contentFrame();
    await frame.getByRole("main").waitFor({ state: "attached" });
    return new Playground(frame);
  }

  async visit(address) {
    await this.page.goto(site.url + address);
  }

  async open(id) {
    // A new document, so that nothing of the lesson before can be mistaken for this one.
    await this.page.goto("about:blank");
    await this.visit(`#/lesson/${id}`);
    await this.page.getByRole("main").waitFor();
  }

  /** Opens a program of the test's own, served in place of a lesson's file. */
  async openProgram(source, { prose = "Some prose.", more = "" } = {}) {
    const heading = "# A test\n- format: 1\n- chapter: Races\n- summary: One line.";
    const body = `${heading}\n\n${prose}\n\n## Program\n\`\`\`c\n${source}\n\`\`\`\n${more}`;
    await this.page.route("**/lessons/lost-update.md", (route) => route.fulfill({ body }));
    await this.open("lost-update");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Clicks the named buttons in turn. */
  async click(...names) {
    for (const name of names) await this.button(name).click();
    await drawn(this.page);
  }

  async step(name, times = 1) {
    await this.click(...Array(times).fill(`Step ${name}`));
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    await drawn(this.page);
  }

  async choose(menu, option) {
    await this.page.getByRole("combobox", { name: menu, exact: true }).selectOption(option);
    await drawn(this.page);
  }

  async type(field, value) {
    const input = this.page.getByRole("spinbutton", { name: field, exact: true });
    await input.fill(String(value));
    await input.blur();
    await drawn(this.page);
  }

  process(name) {
    return this.page.getByRole("group", { name, exact: true });
  }

  /** The cursor, and the last moment of the run. */
  async position() {
    await drawn(this.page);
    return this.page.getByRole("slider", { name: "Moment" }).evaluate((slider) => [+slider.value, +slider.max]);
  }

  async reach(moment) {
    await this.page.waitForFunction((wanted) => +document.querySelector("[type=range]").value >= wanted, moment);
  }

  /** The texts of the table's drawn rows, headings first. */
  async rows() {
    await drawn(this.page);
    return this.timeline.evaluate((table) => [...table.rows].map((row) => [...row.cells].map((it) => it.textContent)));
  }

  async playUntilItPauses() {
    await this.choose("Speed", "50×");
    await this.click("Play");
    await this.button("Play").waitFor();
  }

  /** By how many pixels the page can be scrolled, across and down. */
  overflow() {
    return this.page.evaluate(() => {
      const { scrollWidth, scrollHeight } = document.documentElement;
      return [scrollWidth - innerWidth, scrollHeight - innerHeight];
    });
  }
}

export async function says(locator, pattern) {
  await drawn(locator.page());
  assert.match(await locator.textContent(), pattern);
}

export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ iframes: false }));
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`));
}

/** A test with a page of its own. `options` are Playwright's, such as the viewport. */
export function pageTest(name, body, options) {
  test(name, async () => {
    const page = await site.newPage(options);
    page.setDefaultTimeout(20_000);
    const playground = new Playground(page);
    try {
      await body(playground, page);
      assert.deepEqual(playground.problems, []);
    } finally {
      await page.context().close();
      for (const server of playground.servers) server.stop();
    }
  });
}
