// Asks for its contents again for as long as they say that work is under way.

import { exchange, pause } from "./connection.js";
import { showRegions } from "./elements.js";

customElements.define(
  "live-region",
  class extends HTMLElement {
    async connectedCallback() {
      for (let wait = 300; this.querySelector("[data-working]"); wait = Math.min(3000, wait * 1.4)) {
        await pause(wait);
        if (!this.isConnected) return;
        const reply = await exchange(this.dataset.source).catch(() => null);
        showRegions(reply?.regions);
      }
    }
  },
);
