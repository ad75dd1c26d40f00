// @ts-check
// The clock of a timed test. It asks the server now and then, which may have added time, and which
// alone says when the test is over.

import { exchange } from "./connection.js";
import { sendLeftDraft } from "./outbox.js";
import { inMinutes, onClock, Stopwatch } from "./time-left.js";

/** @typedef {{seconds: number | null, over: boolean}} Reading */
/** @typedef {"running" | "ending" | "over"} Phase */
/** @typedef {HTMLElement & {catchUp(): Promise<void>}} AnswerForm */

const SPOKEN_MINUTES = [1, 5, 10, 30];
const SECONDS_SHOWN_FROM = 10 * 60;
const WARNING_FROM = 5 * 60;
const TICK_MS = 250;
const SECONDS_BETWEEN_ASKS = { running: 20, ending: 4, over: 20 };
const ENDINGS = {
  ending: "Time is up. Your saved answers are being handed in.",
  over: "Time is up. The answers that were saved in time are handed in.",
};

class TestClock extends HTMLElement {
  /** @type {Reading} */
  #reading = { seconds: null, over: false };
  #sinceHeard = new Stopwatch();
  /** @type {Stopwatch | null} */
  #sinceAsked = null;
  // So that a class which starts together does not ask together.
  #spread = 0.75 + Math.random() / 2;
  #asking = false;
  /** @type {Phase | undefined} */
  #phase;
  /** @type {string | number | undefined} */
  #spoken;
  #listening = new AbortController();
  #timer = 0;

  connectedCallback() {
    const askSoon = () => {
      this.#sinceAsked = null;
    };
    const options = { signal: this.#listening.signal };
    document.addEventListener("visibilitychange", askSoon, options);
    window.addEventListener("online", askSoon, options);
    this.#reading = { seconds: Number(this.dataset.seconds), over: false };
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
    this.#tick();
    for (const draft of this.querySelectorAll("[data-draft]")) {
      if (draft instanceof HTMLElement) sendLeftDraft(draft.dataset.variant, draft.dataset.draft);
    }
  }

  disconnectedCallback() {
    clearInterval(this.#timer);
    this.#listening.abort();
  }

  get #left() {
    return Math.max(0, Math.ceil((this.#reading.seconds ?? Infinity) - this.#sinceHeard.seconds));
  }

  #tick() {
    const left = this.#left;
    const phase = left ? "running" : this.#reading.over ? "over" : "ending";
    const face = /** @type {HTMLElement} */ (this.querySelector("[role=timer]"));
    const time = left > SECONDS_SHOWN_FROM ? inMinutes(left) : onClock(left);
    const text = phase === "running" ? `Time left: ${time}` : ENDINGS[phase];
    if (face.textContent !== text) face.textContent = text;
    face.hidden = left === Infinity;
    face.classList.toggle("warn", left <= WARNING_FROM);
    const stage = SPOKEN_MINUTES.find((minutes) => left <= minutes * 60);
    if (phase !== "running") this.#speak(phase, text);
    else if (stage) this.#speak(stage, `Time left: ${inMinutes(left)}.`);
    if (this.#phase && phase !== this.#phase) this.#bringPageUpToDate();
    this.#phase = phase;
    const waited = this.#sinceAsked?.seconds ?? Infinity;
    if (waited > SECONDS_BETWEEN_ASKS[phase] * this.#spread) this.#ask();
  }

  /**
   * A screen reader is told once at each stage, and not every second.
   * @param {string | number | undefined} stage
   * @param {string} words
   */
  #speak(stage, words) {
    if (stage === this.#spoken) return;
    this.#spoken = stage;
    /** @type {HTMLElement} */ (this.querySelector("[role=status]")).textContent = words;
  }

  async #ask() {
    if (this.#asking) return;
    this.#asking = true;
    try {
      const reading = await exchange(this.dataset.source);
      const before = this.#left;
      this.#reading = reading;
      this.#sinceHeard = new Stopwatch();
      if (reading.seconds > before + 30) {
        this.#speak("added", `You have more time. Time left: ${inMinutes(this.#left)}.`);
        this.#spoken = SPOKEN_MINUTES.find((minutes) => this.#left <= minutes * 60);
      }
    } catch {
      // The clock runs on from what it last heard.
    }
    this.#sinceAsked = new Stopwatch();
    this.#asking = false;
  }

  /** This also sends whatever was typed in the last moments. */
  async #bringPageUpToDate() {
    const form = document.querySelector("answer-form");
    if (!form) return;
    await customElements.whenDefined("answer-form");
    await /** @type {AnswerForm} */ (form).catchUp().catch(() => {});
  }
}

customElements.define("test-clock", TestClock);
