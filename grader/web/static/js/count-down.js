// @ts-check
// Counts down to a deadline. The server says how long is left and whether it has passed; the
// device only measures the time since, so a wrong clock on it changes nothing.

import { inMinutes, onClock, Stopwatch } from "./time-left.js";

/** @typedef {{seconds: number, closes: boolean}} Countdown */
/** @typedef {HTMLElement & {catchUp(): Promise<void>}} AnswerForm */

const SHOWN_FROM = 60 * 60;
const SECONDS_SHOWN_FROM = 10 * 60;
const SPOKEN_MINUTES = [1, 5, 10];
const TICK_MS = 250;
const LEAST_MS_BETWEEN_ASKS = 2000;

class CountDown extends HTMLElement {
  /** @type {Countdown | null} */
  #countdown = null;
  #sinceHeard = new Stopwatch();
  #askedAt = -Infinity;
  #asking = false;
  #confirmed = false;
  /** @type {number | undefined} */
  #spoken;
  #listening = new AbortController();
  #timer = 0;

  connectedCallback() {
    const options = { signal: this.#listening.signal };
    document.addEventListener(
      "countdown-heard",
      (event) => this.#hear(/** @type {CustomEvent<Countdown | null>} */ (event).detail),
      options,
    );
    // An extension may have come while the student was away.
    document.addEventListener("visibilitychange", () => (this.#confirmed = false), options);
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
    this.#hear({ seconds: Number(this.dataset.seconds), closes: "closes" in this.dataset });
  }

  disconnectedCallback() {
    clearInterval(this.#timer);
    this.#listening.abort();
  }

  /** @param {Countdown | null} countdown */
  #hear(countdown) {
    this.#countdown = countdown;
    this.#sinceHeard = new Stopwatch();
    this.#tick();
  }

  #tick() {
    const face = /** @type {HTMLElement} */ (this.querySelector("[role=timer]"));
    const left = this.#countdown ? this.#countdown.seconds - this.#sinceHeard.seconds : Infinity;
    face.hidden = left > SHOWN_FROM;
    if (face.hidden) {
      this.#confirmed = false;
      return this.#speak(undefined, "");
    }
    const seconds = Math.max(0, Math.ceil(left));
    const event = this.#countdown?.closes ? "Closes" : "Due";
    const time = seconds > SECONDS_SHOWN_FROM ? inMinutes(seconds) : onClock(seconds);
    const text = seconds ? `${event} in ${time}. Only what you submit is marked.` : "Time is up.";
    if (face.textContent !== text) face.textContent = text;
    const stage = SPOKEN_MINUTES.find((minutes) => seconds <= minutes * 60);
    this.#speak(stage, stage && seconds ? `${event} in ${inMinutes(seconds)}.` : "");
    if (!seconds || (!this.#confirmed && !document.hidden)) this.#ask();
  }

  /**
   * A screen reader is told once at each stage, and not every second.
   * @param {number | undefined} stage
   * @param {string} words
   */
  #speak(stage, words) {
    if (stage === this.#spoken) return;
    this.#spoken = stage;
    /** @type {HTMLElement} */ (this.querySelector("[role=status]")).textContent = words;
  }

  async #ask() {
    if (this.#asking || performance.now() - this.#askedAt < LEAST_MS_BETWEEN_ASKS) return;
    this.#asking = this.#confirmed = true;
    try {
      await customElements.whenDefined("answer-form");
      await /** @type {AnswerForm} */ (document.querySelector("answer-form")).catchUp();
    } catch {
      // The assignment has been hidden or removed, so there is nothing to count down to.
      this.#countdown = null;
    }
    this.#askedAt = performance.now();
    this.#asking = false;
  }
}

customElements.define("count-down", CountDown);
