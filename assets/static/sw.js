// Keeps the site usable while its server is down. The server puts a line above
// this one that sets RELEASE, so each release installs a new worker.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const CACHE = `rdaplens-${RELEASE.fingerprint}`;
const SHELL = "/shell";

worker.addEventListener("install", (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll([SHELL, ...RELEASE.files])).then(() => worker.skipWaiting()));
});

worker.addEventListener("activate", (event) => {
  event.waitUntil(dropOldReleases().then(() => worker.clients.claim()));
});

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname, searchParams } = new URL(request.url);
  if (origin !== location.origin || request.method !== "GET") return;
  if (pathname.startsWith("/assets/")) {
    event.respondWith(caches.match(request, { ignoreVary: true }).then((cached) => cached ?? fetch(request)));
  } else if (pathname.startsWith("/bootstrap/")) {
    event.respondWith(networkFirst(request));
  } else if (request.destination === "document" && !searchParams.has("format") && !/^\/(api|rdap|redirect|rws)\//.test(pathname)) {
    event.respondWith(pageOrShell(request));
    if (pathname === "/preferences") event.waitUntil(renewShell());
  }
});

/** Bootstrap files belong to no release, so they move over. */
async function dropOldReleases() {
  const cache = await caches.open(CACHE);
  for (const name of await caches.keys()) {
    if (name === CACHE || !name.startsWith("rdaplens-")) continue;
    const old = await caches.open(name);
    for (const request of await old.keys()) {
      const response = request.url.includes("/bootstrap/") && (await old.match(request));
      if (response) await cache.put(request, response);
    }
    await caches.delete(name);
  }
}

/** The shell carries the user's preferences, so it follows them. */
async function renewShell() {
  const response = await fetch(SHELL).catch(() => undefined);
  if (response?.ok && (await response.clone().text()).includes(RELEASE.fingerprint)) await (await caches.open(CACHE)).put(SHELL, response);
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function networkFirst(request) {
  const cache = await caches.open(CACHE);
  const response = await fetch(request).catch(() => Response.error());
  if (!response.ok) return (await cache.match(request, { ignoreVary: true })) ?? response;
  await cache.put(request, response.clone());
  return response;
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function pageOrShell(request) {
  const response = await fetch(request).catch(() => Response.error());
  // A reverse proxy's error page lacks our policy; our own 502 is a real answer.
  const isOurs = response.headers.get("Content-Security-Policy")?.includes("default-src 'none'");
  const isDown = response.type === "error" || (response.status >= 502 && !isOurs);
  return (isDown && (await caches.match(SHELL, { cacheName: CACHE, ignoreVary: true }))) || response;
}
