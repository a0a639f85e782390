// Measures the built page in Chromium: click to paint, memory under auto-play, and loading from a cold cache.
import { cpus } from "node:os";
import { startSite } from "../tests/browser/site.js";

const CLICKS = 60;
const LONG_RUN = 10_000;
// An hour at the speed 16×. At 1×, an hour is 4,000 steps.
const HOUR = 64_000;
const LESSONS = [
  { id: "semaphore-m1-m8" },
  { id: "philosophers-four-seats", size: "Philosophers" },
  { id: "sleeping-barber", size: "Customers" },
];

/** Runs in the page before its own scripts: lets auto-play's timer be fired at will, and finds the Wasm memory. */
function instrument() {
  window.setInterval = (tick) => ((window.tick = tick), 0);
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (...parts) => {
    const instance = await instantiate(...parts);
    window.wasmMemory = instance.exports.memory;
    return instance;
  };
}

async function open(site, { id, size }) {
  const page = await site.newPage();
  await page.addInitScript(instrument);
  // The checker's worker never arrives, so that its search does not compete with what is measured.
  await page.route("**/checker-*", () => {});
  await page.goto(`${site.url}#/lesson/${id}`);
  if (size) await page.getByRole("combobox", { name: size }).selectOption("8");
  await page.getByText("Auto-play").click();
  await page.getByRole("combobox", { name: "Schedule" }).selectOption("Random");
  await page.keyboard.press("Escape");
  return { page, devtools: await page.context().newCDPSession(page) };
}

const moment = (page) => page.getByRole("slider", { name: "Moment" }).inputValue().then(Number);

/** Auto-plays without waiting for the timer. The page is drawn after every `batch` steps. */
async function autoPlay(page, steps, batch) {
  const start = await moment(page);
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await page.evaluate(
    async ([steps, batch]) => {
      for (let step = 1; step < steps; step++) {
        window.tick();
        if (step % batch === 0) await new Promise((resume) => setTimeout(resume));
      }
    },
    [steps, batch],
  );
  await page.getByRole("button", { name: "Pause" }).click();
  const played = (await moment(page)) - start;
  if (played !== steps) throw new Error(`auto-play made ${played} steps, and not ${steps}`);
}

/** Clicks at the start of a frame, and times until that frame's script, style, layout and paint are done. */
async function clickToPaint(page) {
  const times = await page.evaluate(async (clicks) => {
    const times = [];
    for (let click = 0; click < clicks; click++) {
      const buttons = document.querySelectorAll("button.step:not([aria-disabled])");
      await new Promise((resume) => setTimeout(resume, 30));
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      buttons[click % buttons.length].click();
      await new Promise((painted) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = painted;
        port2.postMessage(null);
      });
      times.push(performance.now() - start);
    }
    return times.sort((a, b) => a - b);
  }, CLICKS);
  return { median: times[CLICKS / 2], slow: times[CLICKS * 0.95] };
}

async function latency(site, lesson) {
  const { page, devtools } = await open(site, lesson);
  // The main thread's own processor time, which other programs on the machine disturb less than they do the clock.
  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async () => (await devtools.send("Performance.getMetrics")).metrics.find((it) => it.name === "TaskDuration").value;
  const measure = async () => {
    const results = [];
    for (const rate of [1, 4]) {
      await devtools.send("Emulation.setCPUThrottlingRate", { rate });
      const before = await busy();
      results.push({ ...(await clickToPaint(page)), processor: (((await busy()) - before) * 1000) / CLICKS });
    }
    await devtools.send("Emulation.setCPUThrottlingRate", { rate: 1 });
    return results;
  };
  const early = await measure();
  await autoPlay(page, LONG_RUN, 400);
  const late = await measure();
  await page.close();
  const show = ({ median, slow, processor }) => [median, slow, processor].map((time) => time.toFixed(1)).join(" / ");
  return ["1×", "slowed 4×"].map((cpu, index) => ({
    lesson: lesson.id,
    cpu,
    "at the start": show(early[index]),
    "after 10,000 steps": show(late[index]),
    ratio: +(late[index].median / early[index].median).toFixed(2),
  }));
}

async function memory(site, lesson) {
  const { page, devtools } = await open(site, lesson);
  const megabytes = (bytes) => +(bytes / 1e6).toFixed(1);
  const rows = [];
  for (let quarter = 1; quarter <= 4; quarter++) {
    await autoPlay(page, HOUR / 4, 400);
    await devtools.send("HeapProfiler.collectGarbage");
    const { nodes, jsEventListeners } = await devtools.send("Memory.getDOMCounters");
    rows.push({
      steps: (quarter * HOUR) / 4,
      "Wasm MB": megabytes(await page.evaluate(() => window.wasmMemory.buffer.byteLength)),
      "JS heap MB": megabytes((await devtools.send("Runtime.getHeapUsage")).usedSize),
      "DOM nodes": nodes,
      listeners: jsEventListeners,
    });
  }
  await page.close();
  return rows;
}

/** The median of five visits, each with an empty cache, over a line with 40 ms of delay. */
async function coldLoad(site, id) {
  const visits = [];
  for (let visit = 0; visit < 5; visit++) {
    const page = await site.newPage();
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Network.enable");
    await devtools.send("Network.emulateNetworkConditions", { offline: false, latency: 40, downloadThroughput: 1.25e6, uploadThroughput: 1.25e6 });
    await page.goto(`${site.url}#/lesson/${id}`, { waitUntil: "commit" });
    const when = (selector) => page.waitForFunction((it) => document.querySelector(it) && performance.now(), selector).then((time) => time.jsonValue());
    visits.push([await when("button.step"), await when("[data-phase=done]")]);
    await page.close();
  }
  const median = (part) => +(visits.map((times) => times[part]).sort((a, b) => a - b)[2] / 1000).toFixed(2);
  return { lesson: id, "can be stepped": median(0), "has its verdicts": median(1) };
}

const site = await startSite({ compresses: true });
try {
  console.log(`${cpus().length} × ${cpus()[0].model}\n\nFrom a cold cache at 10 Mbit/s, in seconds`);
  const loads = [];
  for (const id of ["semaphore-m1-m8", "sleeping-barber", "bakery"]) loads.push(await coldLoad(site, id));
  console.table(loads);

  console.log("Click to paint in milliseconds: median / 95th percentile / mean processor time, animation included");
  const rows = [];
  for (const lesson of LESSONS) rows.push(...(await latency(site, lesson)));
  console.table(rows);

  console.log(`Memory under auto-play of ${LESSONS[1].id}`);
  console.table(await memory(site, LESSONS[1]));
} finally {
  await site.stop();
}
