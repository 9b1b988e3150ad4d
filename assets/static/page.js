// What every page does, with or without the module.

/** The server's settings for this page; see internal/site. */
export const settings = /** @type {{assets: string, hasModule?: boolean, route?: string}} */ (
  JSON.parse(document.documentElement.dataset.settings ?? "{}")
);

export const searchField = /** @type {HTMLInputElement} */ (document.getElementById("q"));

/** @type {Promise<void> | undefined} */
let loading;

/**
 * Starts the module, once. If that fails, the page goes on as plain HTML.
 * @returns {Promise<void>}
 */
export function loadModule() {
  loading ??= startModule().catch((error) => {
    document.documentElement.dataset.wasm = "failed";
    console.warn("RDAP Lens goes on without its module:", error);
  });
  return loading;
}

/** @returns {Promise<void>} */
async function startModule() {
  if (!settings.hasModule) throw new Error("this server was built without it");
  const download = fetch(`${settings.assets}rdaplens.wasm`);
  await Promise.all([download, import(`${settings.assets}wasm_exec.js`)]);
  const go = new Go();
  const { instance } = await WebAssembly.instantiateStreaming(download, go.importObject);
  // The module returns only if it crashes. Its listeners then do nothing, so links and forms work as HTML.
  void go.run(instance).finally(() => (document.documentElement.dataset.wasm = "failed"));
}

/**
 * The old way, for a site on plain http, which gets no clipboard API.
 * @param {string} text
 * @returns {boolean}
 */
function copyByCommand(text) {
  /** @param {ClipboardEvent} event */
  const fill = (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return copied;
}

/** @param {HTMLElement} button */
async function copy(button) {
  const text = button.dataset.copy ?? document.getElementById(button.dataset.copyFrom ?? "")?.textContent ?? "";
  const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
  button.textContent = copied || copyByCommand(text) ? "Copied" : "Cannot copy here";
  const announcer = document.getElementById("announcer");
  if (announcer) announcer.textContent = button.textContent;
  setTimeout(() => (button.textContent = "Copy"), 1500);
}

/** @param {Element} section */
async function findHosts(section) {
  const link = section.querySelector("a.button");
  const place = section.querySelector("[aria-live]");
  if (!(link instanceof HTMLAnchorElement) || !place) return;
  link.textContent = "Finding its hosts…";
  const response = await fetch(`${link.href}?fragment=1`).catch(() => null);
  if (response?.ok) {
    place.innerHTML = await response.text(); // rendered and escaped by our own server
  } else {
    link.textContent = response?.status === 429 ? "Too many lookups: try again shortly" : "That failed: try again";
  }
}

function findHostsUnasked() {
  const section = document.querySelector(":root:not([data-embed]) [data-hosting][data-automatic]");
  if (section) void findHosts(section);
}

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  const button = target.closest(".copy");
  if (button instanceof HTMLElement) void copy(button);
  const section = target.closest("[data-hosting] a.button")?.closest("[data-hosting]");
  if (section) {
    event.preventDefault();
    void findHosts(section);
  }
});

document.addEventListener("rdaplens-rendered", findHostsUnasked);
document.documentElement.dataset.script = "";
findHostsUnasked();
