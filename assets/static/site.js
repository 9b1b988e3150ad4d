// The script of the site's own pages.
import { loadModule, searchField, settings } from "./page.js";

document.addEventListener("keydown", (event) => {
  const isTyping = /** @type {Element} */ (event.target).matches("input, textarea, select");
  if (event.key === "/" && !isTyping && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    searchField.focus();
    searchField.select();
  }
});

// "Direct only" must hold while the module is still on its way.
searchField.form?.addEventListener("submit", (event) => {
  if (settings.route === "direct" && !document.documentElement.dataset.wasm) {
    event.preventDefault();
    location.assign(`/#q=${encodeURIComponent(searchField.value)}`);
  }
});

document.getElementById("preferences")?.addEventListener("submit", (event) => {
  const data = new FormData(/** @type {HTMLFormElement} */ (event.target), event.submitter);
  if (data.get("do") !== "save" || !data.has("remember")) localStorage.removeItem("rdaplens.recent");
});

if (document.getElementById("builder")) void import("./builder.js");

await loadModule();
const fragment = location.hash.slice(1);
if (document.documentElement.dataset.wasm === "failed") {
  if (fragment.startsWith("q=")) searchField.value = new URLSearchParams(fragment).get("q") ?? "";
} else {
  // Only now, so that the worker finds the module in the browser's cache.
  navigator.serviceWorker?.register("/sw.js").catch((error) => console.warn("No offline copy:", error));
}
