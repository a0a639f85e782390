// What the tests of presenting, exporting and printing share.
import { accessibilityFaults } from "./playground.js";

export const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true };

export async function refuseStorage(page) {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Storage is refused", "SecurityError");
      },
    });
  });
}

export async function faultsInBothThemes(page) {
  const faults = [];
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    faults.push(...(await accessibilityFaults(page)).map((fault) => `${colorScheme}: ${fault}`));
  }
  return faults;
}

export async function present(app) {
  await app.click("Present");
  await app.page.getByRole("group", { name: "Presenter" }).waitFor();
}

export async function openExport(app) {
  await app.click("Share");
  await app.page.getByRole("tab", { name: "Export" }).click();
  await app.page.locator(".export-preview:not([aria-busy])").waitFor({ state: "attached" });
}
