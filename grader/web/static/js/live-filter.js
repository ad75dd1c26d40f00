// A search form whose results follow it as it is filled in.

import { debounce, exchange } from "./connection.js";
import { showRegions } from "./elements.js";

customElements.define(
  "live-filter",
  class extends HTMLElement {
    connectedCallback() {
      this.form = this.querySelector("form");
      this.addEventListener("input", debounce(200, () => this.#search()));
    }

    #address() {
      const filled = [...new FormData(this.form)].filter(([, value]) => value !== "");
      return `${this.form.action}?${new URLSearchParams(filled)}`;
    }

    async #search() {
      const address = this.#address();
      // If this fails, the form can still be sent in the ordinary way.
      const reply = await exchange(address).catch(() => null);
      if (!reply || address !== this.#address() || !this.isConnected) return;
      showRegions(reply.regions);
      history.replaceState(history.state, "", address);
    }
  },
);
