// RDAP Lens: <rdap-lookup query theme accent compact> shows the lookup in a frame.
(() => {
  "use strict";
  const { origin } = new URL(/** @type {HTMLScriptElement} */ (document.currentScript).src);
  if (customElements.get("rdap-lookup")) return;

  class RDAPLookup extends HTMLElement {
    static observedAttributes = ["query", "theme", "accent", "compact"];

    /** @type {HTMLIFrameElement | undefined} */
    #frame;

    connectedCallback() {
      const frame = (this.#frame = document.createElement("iframe"));
      frame.title = "RDAP Lens: look up a domain, IP address or AS number";
      frame.allow = "clipboard-write";
      frame.referrerPolicy = "no-referrer";
      frame.setAttribute("sandbox", "allow-scripts allow-same-origin allow-forms allow-downloads allow-popups allow-popups-to-escape-sandbox");
      // !important keeps the page's own rules for iframes off this one.
      frame.style.cssText = ["all:initial", "display:block", "width:100%", "height:110px", "border:0", "border-radius:8px", "visibility:inherit", ""].join("!important;");
      frame.src = this.#url();
      frame.addEventListener("load", () => this.#sendStyle());
      if (getComputedStyle(this).display === "inline") this.style.display = "block";
      addEventListener("message", this.#receive);
      this.replaceChildren(frame);
    }

    disconnectedCallback() {
      removeEventListener("message", this.#receive);
      this.#frame?.remove();
      this.#frame = undefined;
    }

    /**
     * @param {string} name
     * @param {string | null} before
     * @param {string | null} after
     */
    attributeChangedCallback(name, before, after) {
      if (before === after) return;
      // replace() adds nothing to the history of the page around the widget.
      if (name === "query") this.#frame?.contentWindow?.location.replace(this.#url());
      else this.#sendStyle();
    }

    #style() {
      return {
        theme: this.getAttribute("theme") ?? "",
        accent: this.getAttribute("accent") ?? "",
        compact: this.hasAttribute("compact") && this.getAttribute("compact") !== "false" ? "1" : "",
      };
    }

    #url() {
      return `${origin}/embed?${new URLSearchParams({ q: this.getAttribute("query") ?? "", ...this.#style() })}`;
    }

    #sendStyle() {
      this.#frame?.contentWindow?.postMessage({ rdaplens: "style", ...this.#style() }, origin);
    }

    /** @param {MessageEvent} event */
    #receive = ({ origin: from, source, data }) => {
      if (from !== origin || !this.#frame || source !== this.#frame.contentWindow) return;
      if (data?.rdaplens === "size") this.#frame.style.setProperty("height", `${Number(data.height)}px`, "important");
      if (data?.rdaplens === "result") this.dispatchEvent(new CustomEvent("rdap-result", { detail: data.report, bubbles: true, composed: true }));
    };
  }

  customElements.define("rdap-lookup", RDAPLookup);
})();
