// The script inside the widget's frame. It talks to widget.js in the page around it.
import { loadModule, searchField } from "./page.js";

const root = document.documentElement;

/** @param {string} selector */
const field = (selector) => /** @type {HTMLInputElement} */ (document.querySelector(selector));

/** The origin of the page around us, once it has spoken. Nothing is sent before. */
let parentOrigin = "";
let unsentReport = field("#report").value;

function flush() {
  if (!parentOrigin) return;
  parent.postMessage({ rdaplens: "size", height: Math.ceil(root.getBoundingClientRect().height) }, parentOrigin);
  if (unsentReport) parent.postMessage({ rdaplens: "result", report: JSON.parse(unsentReport) }, parentOrigin);
  unsentReport = "";
}

/**
 * Sets the accent, with black or white on it, whichever reads better.
 * @param {string} colour any CSS colour; anything else restores ours
 */
function setAccent(colour) {
  const canvas = CSS.supports("color", colour) ? new OffscreenCanvas(1, 1).getContext("2d") : null;
  for (const name of ["--accent", "--on-accent", "--link"]) root.style.removeProperty(name);
  if (!canvas) return;
  canvas.fillStyle = colour;
  canvas.fillRect(0, 0, 1, 1);
  const [r = 0, g = 0, b = 0] = canvas.getImageData(0, 0, 1, 1).data;
  const luminance = 0.2126 * (r / 255) ** 2.2 + 0.7152 * (g / 255) ** 2.2 + 0.0722 * (b / 255) ** 2.2;
  root.style.setProperty("--accent", `rgb(${r} ${g} ${b})`);
  root.style.setProperty("--on-accent", luminance > 0.18 ? "#000" : "#fff");
  // Links take the accent's hue, at a lightness that can be read.
  const link = `light-dark(oklch(from rgb(${r} ${g} ${b}) 0.42 c h), oklch(from rgb(${r} ${g} ${b}) 0.82 c h))`;
  if (CSS.supports("color", link)) root.style.setProperty("--link", link);
}

addEventListener("message", ({ source, origin, data }) => {
  if (source !== parent || data?.rdaplens !== "style" || (parentOrigin && parentOrigin !== "*" && origin !== parentOrigin)) return;
  parentOrigin = origin === "null" ? "*" : origin; // a file or a sandbox cannot be named
  root.dataset.theme = field("[name=theme]").value = String(data.theme);
  root.toggleAttribute("data-compact", Boolean(data.compact));
  field("[name=compact]").value = data.compact ? "1" : "";
  setAccent((field("[name=accent]").value = String(data.accent)));
  flush();
});

document.addEventListener("rdaplens-rendered", (event) => {
  unsentReport = /** @type {CustomEvent<string>} */ (event).detail;
  flush();
});

new ResizeObserver(flush).observe(root);
setAccent(field("[name=accent]").value);
searchField.addEventListener("focus", loadModule);
addEventListener("pointerdown", loadModule);
