// Installs the service worker (static/scripts/offline/worker.ts), and says when it has fetched a new release.
import { button, element } from "../shared/dom.js";

declare const WORKS_OFFLINE: boolean;

export type Readiness = "ready" | "preparing" | "impossible";
let readiness: Readiness = "impossible";

export function offlineReadiness(): Readiness {
  return readiness;
}

export async function keepOffline(): Promise<void> {
  if (!WORKS_OFFLINE) return;
  try {
    const workers = navigator.serviceWorker;
    let controlled = workers.controller !== null;
    readiness = controlled ? "ready" : "preparing";
    workers.addEventListener("controllerchange", () => {
      if (controlled) offerReload();
      [controlled, readiness] = [true, "ready"];
    });
    const registration = await workers.register("offline.js", { updateViaCache: "none" });
    if (registration.active) readiness = "ready";
    const { installing } = registration;
    installing?.addEventListener("statechange", () => {
      if (installing.state === "redundant" && !registration.active) readiness = "impossible";
    });
  } catch {
    // Plain http, sandboxed frames and some private windows have no service workers.
    if (readiness !== "ready") readiness = "impossible";
  }
}

/** The open page goes on working from the files of its own release, so nothing is forced on it. */
function offerReload(): void {
  document.querySelector(".update")?.remove();
  const choices = [button("Reload", () => location.reload()), button("Later", () => offer.remove())];
  const offer = element("aside", { class: "card update", "aria-label": "Update" }, element("p", { role: "status" }, "A new version is ready."), ...choices);
  document.body.append(offer);
}
