// @ts-check
// The builder's view of the template. The text area holds the one truth: each control sends it to
// the server with an edit, and gets back the new text and the panel that shows it.

import { exchange } from "../connection.js";
import { keep, recall } from "../keeping.js";
import { History } from "./history.js";
import { morph } from "./morph.js";
import { closest, Stage } from "./stage.js";

/** @typedef {import("./stage.js").Edit} Edit */
/**
 * @typedef {object} Reply
 * @property {string | null} source
 * @property {string} panel
 * @property {string | null} refusal
 * @property {string | null} placed
 * @property {number} questionsLost
 * @property {string | null} nextStep
 * @property {string} proposedId
 */

const VIEW_KEY = "editor-view";
const SAID_MILLISECONDS = 9000;

class Builder {
  #queue = Promise.resolve();
  #waiting = 0;
  #isRemoving = false;
  #isWriting = false;
  #proposedId = "";
  #saying = 0;
  #markup = "";

  /** @param {HTMLElement} host */
  constructor(host) {
    this.host = host;
    this.form = /** @type {HTMLFormElement} */ (host.querySelector("form"));
    this.source = /** @type {HTMLTextAreaElement} */ (this.form.elements.namedItem("source"));
    this.idBox = /** @type {HTMLInputElement} */ (this.form.elements.namedItem("problem"));
    this.panel = this.#part("[data-panel]");
    this.history = new History(this.source.defaultValue);
    this.history.record(this.source.value);
    this.stage = new Stage(this.panel, (edit) => this.#edit(edit));

    this.source.addEventListener("input", () => {
      if (!this.#isWriting && this.#isShown) this.#catchUp();
    });
    this.panel.addEventListener("input", (event) => {
      const box = closest(event, "[type=text], textarea");
      if (box) box.dataset.typing = "";
    });
    this.panel.addEventListener("change", (event) => this.#change(event));
    this.form.addEventListener("submit", (event) => this.#holdBack(event), { capture: true });
    // Captured, so that the text is in sight before the editor goes to one of its lines.
    host.parentElement?.addEventListener("click", (e) => this.#click(e), { capture: true });
    host.addEventListener("keydown", (event) => this.#key(event));
    this.#show(host.dataset.view || recall(VIEW_KEY) || "builder");
  }

  /** @param {string} selector */
  #part(selector) {
    const editor = /** @type {HTMLElement} */ (this.host.parentElement);
    return /** @type {HTMLElement} */ (editor.querySelector(selector));
  }

  get #isShown() {
    return this.host.dataset.view === "builder";
  }

  /** @param {string} view */
  #show(view) {
    this.host.dataset.view = view;
    for (const button of this.host.querySelectorAll("[data-show]")) {
      button.setAttribute("aria-pressed", String(button.getAttribute("data-show") === view));
    }
    if (this.#isShown) this.#catchUp();
    else this.#part("[data-next-step]").hidden = true;
  }

  /** Whatever was typed in the other view becomes one step to undo. */
  #catchUp() {
    this.#inTurn(() => {
      this.history.record(this.source.value);
      return this.#exchange(null);
    });
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const view = closest(event, "[data-show]")?.dataset.show;
    const step = closest(event, "[data-history]")?.dataset.history;
    const button = closest(event, "button[data-action]");
    if (view) {
      keep(VIEW_KEY, view === "text" ? view : null);
      this.#show(view);
    } else if (step) this.#travel(step === "undo" ? -1 : 1);
    else if (button) this.#edit({ action: "", ...button.dataset });
    else if (closest(event, "[data-line]")) this.#show("text");
    else if (closest(event, "[data-save]")) this.form.requestSubmit();
  }

  /** @param {Event} event */
  #change(event) {
    const control = /** @type {HTMLInputElement} */ (event.target);
    const text = control.type === "checkbox" && !control.checked ? "" : control.value;
    delete control.dataset.typing;
    this.#edit({ action: "", ...control.dataset, text });
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const key = event.key.toLowerCase();
    const box = closest(event, "[data-typing]");
    if (!this.#isShown || !(event.ctrlKey || event.metaKey)) return;
    if (key === "s") box?.blur();
    if (!["z", "y"].includes(key) || box || event.target === this.idBox) return;
    event.preventDefault();
    this.#travel(key === "y" || event.shiftKey ? 1 : -1);
  }

  /**
   * A save waits for the edits that were made before it, and for something to be asked.
   * @param {SubmitEvent} event
   */
  #holdBack(event) {
    if (!this.#waiting && this.#part("[data-next-step]").hidden) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (this.#waiting) this.#queue.then(() => setTimeout(() => this.form.requestSubmit()));
    else this.#say("Not saved: tick at least one thing to ask.");
  }

  /** @param {number} by */
  #travel(by) {
    this.#inTurn(() => {
      this.#write(this.history.go(by));
      return this.#exchange(null);
    });
  }

  /** @param {Edit} edit */
  #edit(edit) {
    // Until a removal is drawn, the controls in sight are numbered as they were before it.
    if (this.#isRemoving) return;
    if (this.source.readOnly) {
      this.#say("That change was not made, because the problem is being saved.");
      this.#redraw();
      return;
    }
    this.#isRemoving = edit.action === "remove";
    this.#inTurn(async () => {
      await this.#exchange(edit);
      if (edit.action === "remove") this.#isRemoving = false;
    });
  }

  /** @param {() => Promise<void>} work */
  #inTurn(work) {
    this.#waiting += 1;
    this.panel.setAttribute("aria-busy", "true");
    this.#queue = this.#queue
      .then(work)
      .catch(reportError)
      .finally(() => {
        this.#waiting -= 1;
        this.panel.setAttribute("aria-busy", String(this.#waiting > 0));
      });
  }

  /** @param {Edit | null} edit */
  async #exchange(edit) {
    const source = this.source.value;
    /** @type {Reply} */
    let reply;
    try {
      reply = await exchange(this.host.dataset.build, { ...edit, source });
    } catch (failure) {
      const outcome = edit ? "That change was not made." : "Choose Builder to try again.";
      this.#say(`${/** @type {Error} */ (failure).message} ${outcome}`);
      if (edit) this.#redraw();
      else this.panel.replaceChildren();
      return;
    }
    if (source !== this.source.value) return;
    if (reply.source !== null) {
      this.#write(reply.source);
      this.history.record(reply.source);
    }
    const lost = reply.questionsLost === 1 ? "A question" : `${reply.questionsLost} questions`;
    this.#say(
      reply.refusal ?? (reply.questionsLost > 0 ? `${lost} went with it. Undo is at the top.` : ""),
    );
    this.#markup = reply.panel;
    // Drawn now, it would undo what a control that is still waiting its turn shows.
    if (this.#waiting === 1) this.#draw(reply);
  }

  #redraw() {
    morph(this.panel, this.#markup);
    this.stage.refresh();
  }

  /** @param {Reply} reply */
  #draw(reply) {
    const focused = document.activeElement;
    const card = focused?.closest(".builder .card");
    this.#redraw();
    const isLost = card && !focused?.isConnected;
    const placed = document.getElementById(`grip-${reply.placed}`);
    if (placed && (isLost || focused?.matches("[data-grip]")))
      placed.focus({ preventScroll: true });
    else if (isLost) {
      const first = card.querySelector("button, select, input");
      if (first instanceof HTMLElement) first.focus({ preventScroll: true });
    }
    const guide = this.#part("[data-next-step]");
    guide.hidden = !reply.nextStep || !this.#isShown;
    guide.textContent = reply.nextStep;
    if (this.idBox.value === this.#proposedId) this.idBox.value = reply.proposedId;
    this.#proposedId = reply.proposedId;
    this.#part("[data-history=undo]").ariaDisabled = String(!this.history.canGo(-1));
    this.#part("[data-history=redo]").ariaDisabled = String(!this.history.canGo(1));
  }

  /** @param {string} text */
  #write(text) {
    if (text === this.source.value) return;
    this.source.value = text;
    this.#isWriting = true;
    this.source.dispatchEvent(new Event("input", { bubbles: true }));
    this.#isWriting = false;
  }

  /** @param {string} message */
  #say(message) {
    const toast = this.#part("[data-said]");
    toast.textContent = message;
    clearTimeout(this.#saying);
    this.#saying = setTimeout(() => toast.replaceChildren(), SAID_MILLISECONDS);
  }
}

customElements.define(
  "beam-builder",
  class extends HTMLElement {
    async connectedCallback() {
      // The editor first puts back any text that was left unsaved.
      await customElements.whenDefined("template-editor");
      new Builder(this);
    }
  },
);
