// @ts-check
// Checks working and guided steps in place, and keeps unchecked text on this device.

import { exchange } from "./connection.js";
import { showRegions } from "./elements.js";
import { keep, recall } from "./keeping.js";

/** @param {HTMLFormElement} form */
function boxesOf(form) {
  const boxes = form.querySelectorAll("textarea, input[type=text]");
  return /** @type {(HTMLInputElement | HTMLTextAreaElement)[]} */ ([...boxes]);
}

/** @param {HTMLFormElement} form */
function typedIn(form) {
  return Object.fromEntries(boxesOf(form).map((box) => [box.name, box.value.trimEnd()]));
}

/**
 * @param {Element} within
 * @param {unknown} failure Nothing, to clear the note.
 */
function tell(within, failure) {
  const note = within.querySelector("[data-note]");
  if (note) note.textContent = failure instanceof Error ? failure.message : "";
}

class WorkingPad extends HTMLElement {
  /** @type {WeakSet<HTMLFormElement>} */
  #sending = new WeakSet();
  /** @type {WeakSet<HTMLFormElement>} Those that were asked for again while being checked. */
  #waiting = new WeakSet();
  #fetching = false;
  #onMarks = () => this.#openReleased();

  connectedCallback() {
    this.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#check(/** @type {HTMLFormElement} */ (event.target));
    });
    this.addEventListener("input", (event) => this.#typed(/** @type {InputEvent} */ (event)));
    this.addEventListener("keydown", (event) => {
      const form = /** @type {HTMLTextAreaElement} */ (event.target).form;
      if (form && event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
        event.preventDefault();
        this.#check(form);
      }
    });
    this.addEventListener("click", (event) => this.#clicked(event));
    document.addEventListener("regions-shown", this.#onMarks);
    this.#restore(this);
  }

  disconnectedCallback() {
    document.removeEventListener("regions-shown", this.#onMarks);
  }

  /** @param {HTMLFormElement} form */
  #key(form) {
    return `${form.dataset.check}:${this.dataset.variant}`;
  }

  /** @param {Element} within */
  #restore(within) {
    for (const form of within.querySelectorAll("form")) {
      const kept = recall(this.#key(form)) ?? {};
      for (const box of boxesOf(form)) box.value = kept[box.name] ?? box.value;
    }
  }

  /** @param {InputEvent} event */
  #typed(event) {
    const { form, value } = /** @type {HTMLTextAreaElement} */ (event.target);
    if (!form) return;
    keep(this.#key(form), typedIn(form));
    // Where checks are limited, only the button spends one.
    const endsLine = event.inputType === "insertLineBreak" && value.trim();
    if (endsLine && !this.querySelector("[data-limited]")) this.#check(form);
  }

  /** @param {HTMLFormElement} form */
  async #check(form) {
    if (this.#sending.has(form)) {
      this.#waiting.add(form);
      return;
    }
    const typed = typedIn(form);
    const sent = JSON.stringify(typed);
    if (sent === form.dataset.checked) return;
    this.#sending.add(form);
    form.setAttribute("aria-busy", "true");
    try {
      const reply = await exchange(form.action, { text: typed.text, answers: typed });
      form.dataset.checked = sent;
      tell(form, null);
      this.#fetching = true;
      showRegions(reply.regions);
      this.#fetching = false;
      if (JSON.stringify(typedIn(form)) === sent) keep(this.#key(form), null);
    } catch (failure) {
      tell(form, failure);
    }
    form.removeAttribute("aria-busy");
    this.#sending.delete(form);
    if (this.#waiting.delete(form)) this.#check(form);
  }

  /** A mark may release a card, or let a withheld line be judged. */
  async #openReleased() {
    if (this.#fetching) return;
    for (const form of this.querySelectorAll("form")) delete form.dataset.checked;
    if (!this.querySelector("[data-card][data-later]:empty")) return;
    this.#fetching = true;
    const reply = await exchange(this.dataset.source).catch(() => null);
    this.#fetching = false;
    for (const card of this.querySelectorAll("[data-card]:empty")) {
      card.innerHTML = reply?.cards[card.id] ?? "";
      this.#restore(card);
    }
  }

  /** @param {MouseEvent} event */
  #clicked(event) {
    const link = /** @type {Element} */ (event.target).closest("a");
    if (link?.dataset.offer) this.#offer(link, event);
    if (link?.hasAttribute("data-open-steps")) {
      event.preventDefault();
      this.#openSteps();
    }
  }

  async #openSteps() {
    const card = /** @type {HTMLElement} */ (this.querySelector("#steps"));
    try {
      card.innerHTML = (await exchange(`${this.dataset.source}?steps=1`)).cards.steps ?? "";
      this.#restore(card);
      /** @type {HTMLElement | null} */ (card.querySelector("[data-start]"))?.focus();
    } catch (failure) {
      tell(card, failure);
    }
  }

  /**
   * Puts a withheld value in its answer box. The student still submits it.
   * @param {HTMLAnchorElement} link
   * @param {MouseEvent} event
   */
  #offer(link, event) {
    const box = document.getElementById(link.hash.slice(1));
    if (!(box instanceof HTMLInputElement) || box.readOnly || box.disabled) return;
    event.preventDefault();
    if (link.dataset.answer && box.type === "text") {
      box.value = link.dataset.answer;
      box.dispatchEvent(new Event("input", { bubbles: true }));
    }
    box.focus();
  }
}

customElements.define("working-pad", WorkingPad);
