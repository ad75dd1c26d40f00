// Chooses and orders an assignment's problems.

import { exchange } from "./connection.js";
import { showRegions } from "./elements.js";
import { followSearch } from "./problem-search.js";

customElements.define(
  "problem-picker",
  class extends HTMLElement {
    connectedCallback() {
      this.chosen = this.querySelector(".chosen");
      this.search = this.querySelector("[type=search]");
      this.dialog = this.querySelector("dialog");
      this.offers = new Map([...this.querySelectorAll(".offers > li")].map((row) => [row.dataset.problem, row]));
      followSearch(this.search, this.dataset.matches, (ids, fault) => this.#showMatches(ids, fault));
      this.addEventListener("click", (event) => this.#act(event.target.closest("[data-do]")));
      this.#allowDragging();
      this.#update();
    }

    #act(button) {
      if (!button) return;
      const action = button.dataset.do;
      if (action === "preview") return this.#openPreview(button);
      if (this.dialog.contains(button)) return this.#actInPreview(action);
      const row = button.closest("li");
      if (action === "add") this.chosen.append(row.querySelector("template").content.cloneNode(true));
      if (action === "up") row.previousElementSibling?.before(row);
      if (action === "down") row.nextElementSibling?.after(row);
      if (action === "remove") row.remove();
      this.#update(this.chosen.contains(row) ? this.#placeOf(row) : "");
      // The button may have moved or gone; the keyboard should stay close by.
      const usable = button.isConnected && !row.hidden;
      const others = this.querySelectorAll(".offers > li:not([hidden]) [data-do=add]");
      const follows = (other) => row.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING;
      const next = action === "add" ? [...others].find(follows) : null;
      (usable ? button : (next ?? this.search)).focus({ preventScroll: !usable });
    }

    #placeOf(row) {
      const place = [...this.chosen.children].indexOf(row) + 1;
      return `${row.querySelector(".main").textContent} is now number ${place}.`;
    }

    #allowDragging() {
      let dragged = null;
      this.chosen.addEventListener("dragstart", (event) => {
        if (!event.target.matches?.(".row-handle")) return;
        dragged = event.target.closest("li");
        event.dataTransfer.effectAllowed = "move";
        event.dataTransfer.setData("application/x-problem", "");
        event.dataTransfer.setDragImage(dragged, 0, dragged.offsetHeight / 2);
        dragged.classList.add("dragged");
      });
      this.chosen.addEventListener("dragover", (event) => {
        const over = event.target.closest("li");
        if (!dragged || !over) return;
        event.preventDefault();
        const isBelow = dragged.compareDocumentPosition(over) & Node.DOCUMENT_POSITION_FOLLOWING;
        if (over !== dragged) over[isBelow ? "after" : "before"](dragged);
      });
      this.chosen.addEventListener("dragend", () => {
        if (!dragged) return;
        dragged.classList.remove("dragged");
        this.#update(this.#placeOf(dragged));
        dragged = null;
      });
    }

    #openPreview(button) {
      const add = button.closest("li").querySelector("[data-do=add]");
      this.previewed = { source: button.dataset.source, seed: 0, add };
      this.dialog.querySelector("[data-do=add-previewed]").hidden = !add;
      showRegions({ "picker-preview": "<p>Drawing it…</p>" });
      this.dialog.showModal();
      this.#drawPreview();
    }

    #actInPreview(action) {
      if (action === "redraw") return this.#drawPreview();
      this.dialog.close();
      if (action === "add-previewed") this.#act(this.previewed.add);
    }

    async #drawPreview() {
      const wanted = { ...this.previewed, seed: this.previewed.seed + 1 };
      this.previewed = wanted;
      const address = `${wanted.source}${wanted.source.includes("?") ? "&" : "?"}seed=${wanted.seed}`;
      const reply = await exchange(address).catch(() => null);
      const failed = '<p class="notice bad">It could not be drawn. Press New values to try again.</p>';
      if (wanted === this.previewed) showRegions(reply?.regions ?? { "picker-preview": failed });
    }

    #showMatches(ids, fault) {
      this.foundIds = ids && new Set(ids);
      const list = this.querySelector(".offers");
      const focused = list.contains(document.activeElement) ? document.activeElement : null;
      list.prepend(...(ids ?? [...this.offers.keys()]).flatMap((id) => this.offers.get(id) ?? []));
      this.#update(fault);
      list.scrollTop = 0;
      focused?.focus();
    }

    #update(news = "") {
      const taken = [...this.chosen.querySelectorAll("[name=problem]")].map((box) => box.value);
      let found = 0;
      for (const [id, offer] of this.offers) {
        offer.hidden = this.foundIds?.has(id) === false || taken.includes(id);
        found += !offer.hidden;
      }
      this.querySelector(".offers").hidden = found === 0;
      const left = this.foundIds?.size === 0 ? "and no problem matches. Try fewer words." : `${found} to choose from`;
      this.querySelector("[data-count]").textContent = `${news} ${taken.length} chosen, ${left}`.trim();
    }
  },
);
