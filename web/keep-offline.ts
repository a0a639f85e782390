// Installs the service worker, which is offline/worker.ts.

/** scripts/stage-site.js fills this in. */
declare const WORKS_OFFLINE: boolean;

/** The worker under which the page was loaded. Another may take over before anyone listens. */
const first = (async (): Promise<ServiceWorker | null> => navigator.serviceWorker.controller)().catch(() => null);

export async function keepOffline(tell: (news: "preparing" | "ready" | "impossible" | "updated") => void): Promise<void> {
  if (!WORKS_OFFLINE) return tell("impossible");
  let controlled = false;
  try {
    const workers = navigator.serviceWorker;
    const loadedUnder = await first;
    controlled = workers.controller !== null;
    tell(controlled ? "ready" : "preparing");
    if (loadedUnder && loadedUnder !== workers.controller) tell("updated");
    workers.addEventListener("controllerchange", () => {
      tell(controlled ? "updated" : "ready");
      controlled = true;
    });
    const registration = await workers.register("offline.js", { updateViaCache: "none" });
    if (registration.active) tell("ready");
    const { installing } = registration;
    installing?.addEventListener("statechange", () => {
      if (installing.state === "redundant" && !registration.active) tell("impossible");
    });
  } catch {
    // Plain http, sandboxed frames and some private windows have no service workers.
    if (!controlled) tell("impossible");
  }
}
