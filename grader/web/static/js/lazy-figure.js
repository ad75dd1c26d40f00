// A problem's figure, fetched as it comes into view. An <img> could carry no frame pass.

import { exchange } from "./connection.js";

const watcher = new IntersectionObserver(
  (entries) => {
    for (const { isIntersecting, target } of entries) {
      if (isIntersecting) target.load();
    }
  },
  { rootMargin: "200px" },
);

customElements.define(
  "lazy-figure",
  class extends HTMLElement {
    connectedCallback() {
      if (!this.firstChild) watcher.observe(this);
    }

    disconnectedCallback() {
      watcher.unobserve(this);
    }

    async load() {
      watcher.unobserve(this);
      const reply = await exchange(this.dataset.source).catch(() => null);
      if (!reply) return;
      this.classList.toggle("none", !reply.svg);
      this.innerHTML = reply.svg || "f(x)";
    }
  },
);
