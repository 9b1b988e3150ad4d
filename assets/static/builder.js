// Keeps the widget's preview and its snippet in step with the form.

const form = /** @type {HTMLFormElement} */ (document.getElementById("builder"));
const snippet = /** @type {HTMLElement} */ (document.getElementById("snippet"));
const frameLine = /** @type {HTMLElement} */ (document.getElementById("frame-url"));
const scriptLine = (snippet.textContent ?? "").split("\n")[0];
const preview = document.createElement("rdap-lookup");

/** @param {boolean} withQuery false while typing, as each new query is a lookup */
function update(withQuery) {
  const data = new FormData(form);
  const frameURL = new URL(frameLine.textContent ?? "");
  frameURL.search = "";
  const element = document.createElement("template").content.ownerDocument.createElement("rdap-lookup");
  for (const name of ["query", "theme", "accent", "compact"]) {
    const value = String(data.get(name) ?? "").trim();
    if (value) frameURL.searchParams.set(name === "query" ? "q" : name, value);
    for (const target of name === "query" && !withQuery ? [element] : [element, preview]) {
      if (value) target.setAttribute(name, name === "compact" ? "" : value);
      else target.removeAttribute(name);
    }
  }
  snippet.textContent = `${scriptLine}\n${element.outerHTML.replace('compact=""', "compact")}`;
  frameLine.textContent = frameURL.href;
}

form.addEventListener("input", () => update(false));
form.addEventListener("change", () => update(true));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  update(true);
});
update(true);
document.getElementById("preview")?.append(preview);
document.head.append(Object.assign(document.createElement("script"), { src: "/widget.js" }));
