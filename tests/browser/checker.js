// What the tests of the checker's views share.
export const ENDLESS = `int a, b, c;
void P() { while (true) { a = random(400); b = random(400); c = a + b; critical_section(); } }
void Q() { while (true) { critical_section(); c = c + 1; } }
void main() { cobegin { Q(); Q(); P(); P(); } }`;

export const card = (page) => page.getByRole("region", { name: "Verdicts" });
export const banner = (page) => page.getByRole("region", { name: "The checker’s run" });
export const chip = (page, property) => card(page).locator(`[data-property=${property}]`);
export const phase = (page, name) => page.locator(`[data-phase=${name}]`).waitFor();
export const showMe = (page, property) => chip(page, property).getByRole("button", { name: /^show me/ }).click();

export async function checked(app, page, id) {
  await app.open(id);
  await phase(page, "done");
}

/** Each chip's verdict, by its property. */
export function verdicts(page) {
  return card(page)
    .locator(".chip")
    .evaluateAll((chips) => Object.fromEntries(chips.map((it) => [it.dataset.property, it.classList[1]])));
}

export async function openGraph(page) {
  await page.getByRole("tab", { name: "State graph" }).click();
  await page.locator(".state[aria-current]").waitFor();
}
