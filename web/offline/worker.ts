// The service worker. It keeps one release whole, and takes up the next only once all of that has arrived intact.
export {};

declare const self: ServiceWorkerGlobalScope;
/** scripts/stage-site.js fills these in: the SHA-256 of each file, and the name of the page's script. */
declare const RELEASE: { id: string; digests: Record<string, string>; script: string };

const PAGE = "index.html";
const scope = self.registration.scope;
// Several copies of the site may share an origin.
const prefix = `interleave ${scope} `;
const name = prefix + RELEASE.id;

async function fetchIntact(path: string): Promise<Response> {
  if (path !== PAGE) return fetch(path, { cache: "no-cache", integrity: `sha256-${RELEASE.digests[path]}` });
  // Some hosts add to a page, so it is known by the script that it names. Some redirect, which a copy forgets.
  const response = await fetch(path, { cache: "no-cache" });
  const page = await response.blob();
  if (!(await page.text()).includes(RELEASE.script)) throw new Error("the page is of another release");
  return new Response(page, { headers: response.headers });
}

async function install(): Promise<void> {
  const paths = Object.keys(RELEASE.digests);
  const whole = async (path: string): Promise<Response> => {
    const response = await fetchIntact(path);
    return new Response(await response.blob(), { headers: response.headers });
  };
  const responses = await Promise.all(paths.map(whole));
  const cache = await caches.open(name);
  await Promise.all(paths.map((path, index) => cache.put(path, responses[index])));
  await self.skipWaiting();
}

/** The release before stays, because open pages may still ask for its files. */
async function activate(): Promise<void> {
  const others = (await caches.keys()).filter((key) => key.startsWith(prefix) && key !== name);
  await Promise.all(others.slice(0, -1).map((key) => caches.delete(key)));
  await self.clients.claim();
}

async function answer(request: Request, path: string): Promise<Response> {
  const kept = await caches.match(path, { cacheName: path in RELEASE.digests ? name : undefined, ignoreVary: true });
  return kept ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/, "") || PAGE;
  // Whatever else lives in the site's folder is left alone.
  if (Object.hasOwn(RELEASE.digests, path) || /^\w+-[0-9a-f]{8}\.\w+$/.test(path)) event.respondWith(answer(request, path));
});
