// A read-only box with a button that copies it.

customElements.define(
  "copy-text",
  class extends HTMLElement {
    connectedCallback() {
      const box = this.querySelector("input");
      const button = this.querySelector("button");
      box.addEventListener("focus", () => box.select());
      button.addEventListener("click", async () => {
        box.select();
        try {
          await navigator.clipboard.writeText(box.value);
        } catch {
          // The clipboard API is withheld in frames and over plain HTTP.
          if (!document.execCommand("copy")) return;
        }
        button.textContent = "Copied";
        setTimeout(() => (button.textContent = "Copy"), 2000);
      });
    }
  },
);
