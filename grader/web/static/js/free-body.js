// @ts-check
// A bare beam on which a student places reactions. Its hidden input holds them, as `A:up,B:down`.

class FreeBody extends HTMLElement {
  static observedAttributes = ["readonly"];

  /** @returns {HTMLInputElement | null} None where the diagram is only shown. */
  get #box() {
    return this.querySelector("input[name=answer]");
  }

  get #arrows() {
    return [...this.querySelectorAll("button")];
  }

  connectedCallback() {
    this.#box?.addEventListener("restored", () => this.#show());
    for (const arrow of this.#arrows) arrow.addEventListener("click", () => this.#turn(arrow));
    this.#show();
  }

  attributeChangedCallback() {
    const isClosed = String(this.hasAttribute("readonly"));
    for (const arrow of this.#arrows) arrow.setAttribute("aria-disabled", isClosed);
  }

  #show() {
    const drawn = (this.#box?.value ?? "").replaceAll(" ", "").split(",");
    for (const arrow of this.#arrows) {
      const sense = sensesOf(arrow).find((one) => drawn.includes(`${arrow.dataset.place}:${one}`));
      point(arrow, sense ?? "");
    }
  }

  /** @param {HTMLButtonElement} arrow */
  #turn(arrow) {
    const box = this.#box;
    if (!box || this.hasAttribute("readonly")) return;
    const senses = sensesOf(arrow);
    point(arrow, senses[senses.indexOf(arrow.dataset.sense ?? "") + 1] ?? "");
    const placed = this.#arrows.filter(({ dataset }) => dataset.sense);
    box.value = placed.map(({ dataset }) => `${dataset.place}:${dataset.sense}`).join(",");
    box.dispatchEvent(new Event("input", { bubbles: true }));
    this.querySelector("[data-said]")?.replaceChildren(arrow.getAttribute("aria-label") ?? "");
  }
}

/** @param {HTMLElement} arrow */
function sensesOf(arrow) {
  return (arrow.dataset.senses ?? "").split(" ");
}

/**
 * @param {HTMLElement} arrow
 * @param {string} sense Empty for none.
 */
function point(arrow, sense) {
  arrow.dataset.sense = sense;
  arrow.setAttribute("aria-label", `${arrow.dataset.label}: ${sense || "none"}`);
}

customElements.define("free-body", FreeBody);
