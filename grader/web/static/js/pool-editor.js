// @ts-check
// Offers a pool for each problem that the picker holds, and asks how many each pool draws.

/**
 * @param {ParentNode} parent
 * @param {string} selector
 */
function find(parent, selector) {
  return /** @type {HTMLElement} */ (parent.querySelector(selector));
}

class PoolEditor extends HTMLElement {
  #observer = new MutationObserver(() => this.#listProblems());

  get #chosen() {
    return find(/** @type {HTMLElement} */ (this.closest("form")), ".chosen");
  }

  connectedCallback() {
    this.#observer.observe(this.#chosen, { childList: true });
    this.addEventListener("change", (event) => {
      if (event.target instanceof HTMLSelectElement) this.#listPools();
    });
    this.#listProblems();
  }

  disconnectedCallback() {
    this.#observer.disconnect();
  }

  /** @param {string} selector */
  #copyOf(selector) {
    const template = /** @type {HTMLTemplateElement} */ (find(this, "template"));
    return /** @type {HTMLElement} */ (find(template.content, selector).cloneNode(true));
  }

  #listProblems() {
    const pools = new Map([...this.querySelectorAll("select")].map((one) => [one.name, one.value]));
    const boxes = [...this.#chosen.querySelectorAll("[name=problem]")];
    const most = Math.max(boxes.length, ...[...pools.values()].map(Number));
    const rows = boxes.map((box) => {
      const row = this.#copyOf("[data-member]");
      const select = /** @type {HTMLSelectElement} */ (find(row, "select"));
      const item = /** @type {HTMLElement} */ (box.closest("li"));
      find(row, "[data-title]").textContent = find(item, ".main").textContent;
      select.name = `pool:${box.getAttribute("value")}`;
      for (let pool = 1; pool <= most; pool++) select.add(new Option(`Pool ${pool}`, `${pool}`));
      select.value = pools.get(select.name) ?? "";
      return row;
    });
    find(this, "[data-members]").replaceChildren(...rows);
    this.#listPools();
  }

  #listPools() {
    const used = new Set([...this.querySelectorAll("select")].map((one) => one.value));
    used.delete("");
    const list = find(this, "[data-draws]");
    const rows = [...used].map(
      (pool) => list.querySelector(`[data-draw="${pool}"]`) ?? this.#newDraw(pool),
    );
    list.replaceChildren(...rows);
  }

  /** @param {string} pool */
  #newDraw(pool) {
    const row = this.#copyOf("[data-draw]");
    row.dataset.draw = pool;
    find(row, "[data-number]").textContent = pool;
    find(row, "input").setAttribute("name", `draw:${pool}`);
    return row;
  }
}

customElements.define("pool-editor", PoolEditor);
