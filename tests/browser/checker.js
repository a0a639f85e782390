// What the tests of the checker's views share.
// Nothing grows, so no limit cuts it short, and each new state costs far more time than memory.
export const ENDLESS = `bool a[30], c;
void P() {
  while (true) atomic {
    int seen = 0;
    for (int k = 0; k < 30; k++) seen += a[k];
    for (int k = 0; k < 150; k++) seen += k;
    a[(seen + random(2) * 7) % 30] = !c;
    c = random(2);
  }
}
void Q() { while (true) critical_section(); }
void main() { cobegin { Q(); Q(); P(); } }`;

export const card = (page) => page.getByRole("region", { name: "Verdicts" });
export const banner = (page) => page.getByRole("region", { name: "The checker’s run" });
export const chip = (page, property) => card(page).locator(`[data-property=${property}]`);
export const phase = (page, name) => page.locator(`[data-phase=${name}]`).waitFor();
export const showMe = (page, property) => chip(page, property).getByRole("button", { name: /^show me/ }).click();

export async function checked(app, page, id) {
  await app.open(id);
  await app.tab("Verdicts");
  await phase(page, "done");
}

/** Each chip's verdict, by its property. */
export function verdicts(page) {
  return card(page)
    .locator(".chip")
    .evaluateAll((chips) => Object.fromEntries(chips.map((it) => [it.dataset.property, it.classList[1]])));
}

export async function openGraph(page) {
  await page.getByRole("button", { name: "State graph" }).click();
  await page.locator(".state[aria-current]").waitFor();
}
