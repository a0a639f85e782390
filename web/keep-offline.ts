// Installs the service worker, which is offline/worker.ts.

/** scripts/stage-site.js fills this in. */
declare const WORKS_OFFLINE: boolean;

export async function keepOffline(tell: (news: "preparing" | "ready" | "impossible" | "updated") => void): Promise<void> {
  if (!WORKS_OFFLINE) return tell("impossible");
  let controlled = false;
  try {
    const workers = navigator.serviceWorker;
    controlled = workers.controller !== null;
    tell(controlled ? "ready" : "preparing");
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
