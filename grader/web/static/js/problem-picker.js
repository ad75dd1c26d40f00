// Chooses and orders an assignment's problems.

customElements.define(
  "problem-picker",
  class extends HTMLElement {
    connectedCallback() {
      this.chosen = this.querySelector(".chosen");
      this.search = this.querySelector("[type=search]");
      this.search.addEventListener("input", () => this.#update());
      this.search.addEventListener("keydown", (event) => {
        if (event.key === "Enter") event.preventDefault();
      });
      this.addEventListener("click", (event) => this.#act(event.target.closest("[data-do]")));
      this.#update();
    }

    #act(button) {
      if (!button) return;
      const row = button.closest("li");
      const action = button.dataset.do;
      if (action === "add") this.chosen.append(row.querySelector("template").content.cloneNode(true));
      if (action === "up") row.previousElementSibling?.before(row);
      if (action === "down") row.nextElementSibling?.after(row);
      if (action === "remove") row.remove();
      this.#update();
      // The button may have moved or gone; the keyboard should stay close by.
      const usable = button.isConnected && !row.hidden;
      const others = this.querySelectorAll(".offers > li:not([hidden]) > [data-do]");
      const follows = (other) => row.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING;
      const next = action === "add" ? [...others].find(follows) : null;
      (usable ? button : (next ?? this.search)).focus({ preventScroll: true });
    }

    #update() {
      const taken = [...this.chosen.querySelectorAll("[name=problem]")].map((box) => box.value);
      const words = this.search.value.toLowerCase().split(/\s+/);
      let found = 0;
      for (const offer of this.querySelectorAll(".offers > li")) {
        const matches = words.every((word) => offer.dataset.words.includes(word));
        offer.hidden = !matches || taken.includes(offer.dataset.problem);
        found += !offer.hidden;
      }
      this.querySelector(".offers").hidden = found === 0;
      this.querySelector("[data-count]").textContent = `${taken.length} chosen, ${found} to choose from`;
    }
  },
);
