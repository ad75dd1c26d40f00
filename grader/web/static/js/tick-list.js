// @ts-check
// Boxes to tick. Its hidden input holds the answer: the values of those ticked, joined by commas.

class TickList extends HTMLElement {
  static observedAttributes = ["readonly"];

  get #box() {
    return /** @type {HTMLInputElement} */ (this.querySelector("[name=answer]"));
  }

  get #ticks() {
    return /** @type {HTMLInputElement[]} */ ([...this.querySelectorAll("[name=tick]")]);
  }

  connectedCallback() {
    this.#box.addEventListener("restored", () => this.#show());
    this.addEventListener("change", () => this.#note());
    // Ticked before this script had loaded.
    if (this.#ticks.some((tick) => tick.checked !== tick.defaultChecked)) this.#note();
    else this.#show();
  }

  attributeChangedCallback() {
    for (const tick of this.#ticks) tick.disabled = this.hasAttribute("readonly");
  }

  #show() {
    const chosen = this.#box.value.split(",").map((value) => value.trim());
    for (const tick of this.#ticks) tick.checked = chosen.includes(tick.value);
  }

  #note() {
    const ticked = this.#ticks.filter((tick) => tick.checked);
    this.#box.value = ticked.map((tick) => tick.value).join(",");
    this.#box.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

customElements.define("tick-list", TickList);
