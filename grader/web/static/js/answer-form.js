// A problem's questions: shows how each answer is read, submits it, and shows its mark.

import { debounce, exchange, pause } from "./connection.js";
import { showRegions } from "./elements.js";
import { Drafts, Submissions, persist, sendLeftDraft } from "./outbox.js";

class Question {
  #readSoon = debounce(200, () => this.read());

  constructor(form, previewAddress) {
    this.form = form;
    this.name = form.dataset.question;
    this.box = form.querySelector("[name=answer]");
    this.button = form.querySelector("[data-submit]");
    this.reading = form.querySelector("[data-reading]");
    this.note = form.querySelector("[data-note]");
    this.previewAddress = previewAddress;
  }

  /** What the server last said of this question. */
  get standing() {
    return this.form.querySelector("[data-standing]").dataset;
  }

  get isNew() {
    const text = this.box.value.trim();
    return text !== "" && text !== this.standing.submitted.trim();
  }

  changed() {
    this.say("");
    this.#readSoon();
  }

  say(message) {
    this.note.textContent = message;
  }

  async read() {
    if (!this.reading) return;
    const text = this.box.value;
    let reply = { html: "" };
    if (text.trim()) {
      const request = exchange(this.previewAddress, { question: this.name, text });
      reply = await request.catch(() => reply);
    }
    if (text === this.box.value) this.reading.innerHTML = reply.html;
  }

  show(text) {
    if (text === this.box.value) return;
    this.box.value = text;
    this.box.dispatchEvent(new Event("restored"));
    this.#readSoon();
  }

  insert(text) {
    this.box.setRangeText(text, this.box.selectionStart, this.box.selectionEnd, "end");
    this.box.focus();
    this.box.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /** Puts an offered reading in the box. Submitting it stays the student's own step. */
  pick(text) {
    if (this.box.readOnly) return;
    this.box.select();
    this.insert(text);
  }

  refresh(sending) {
    const open = this.standing.open === "yes";
    const busy = sending || this.standing.marking === "yes";
    this.canSubmit = open && !busy;
    // The final mark must stand beside the answer that earned it.
    if (!open && !busy && this.standing.submitted) this.show(this.standing.submitted);
    this.form.dataset.state = busy ? "busy" : !open ? "closed" : this.isNew ? "new" : "settled";
    // Not `disabled`, which would drop the keyboard's place on the page.
    this.button.setAttribute("aria-disabled", String(!this.canSubmit));
    this.button.textContent = sending ? "Sending…" : busy ? "Marking…" : "Submit";
    this.box.readOnly = !open && !busy;
    this.form.querySelector("sketch-pad, [data-pad]")?.toggleAttribute("readonly", this.box.readOnly);
  }
}

class AnswerForm extends HTMLElement {
  #questions = new Map();
  #drafts;
  #submissions;
  #watching = false;

  connectedCallback() {
    this.#drafts = new Drafts(this);
    this.#submissions = new Submissions(this);
    for (const form of this.querySelectorAll("form[data-question]")) {
      this.#adopt(new Question(form, this.dataset.preview));
    }
    this.querySelector("[data-submit-all]").addEventListener("click", () => {
      this.#submit(this.#unsubmitted());
    });
    this.addEventListener("submit", (event) => this.#act(event));
    document.addEventListener("visibilitychange", () => this.#drafts.save());
    for (const name of this.#submissions.dropStale()) {
      const question = this.#questions.get(name);
      if (question?.isNew) question.say("This answer never reached the server. Submit it again.");
    }
    this.#refresh();
    this.#drafts.save();
    this.#submissions.send();
    this.#watch();
  }

  /** Inside a frame the page is replaced with no `visibilitychange`. */
  disconnectedCallback() {
    sendLeftDraft(this.dataset.variant, this.dataset.draft);
  }

  /** A submission that was held up must not count as newer than what has been typed since. */
  keepNewer(submitted) {
    for (const [name, text] of Object.entries(submitted)) {
      const question = this.#questions.get(name);
      if (question?.isNew && question.box.value !== text) this.#drafts.note(name, question.box.value);
    }
  }

  showUnsaved(names) {
    for (const name of names) this.#questions.get(name)?.say("Your last change here was not saved.");
  }

  showProgress(reply) {
    showRegions(reply.regions);
    if ("countdown" in reply) {
      document.dispatchEvent(new CustomEvent("countdown-heard", { detail: reply.countdown }));
    }
    this.#refresh();
    this.#watch();
  }

  async catchUp() {
    await this.#drafts.save();
    const reply = await persist(this, () => exchange(this.dataset.progress));
    if (reply) this.showProgress(reply);
  }

  showRefusal(answers, message) {
    for (const name of Object.keys(answers)) this.#questions.get(name)?.say(message);
    this.#refresh();
    exchange(this.dataset.progress).then((reply) => this.showProgress(reply), () => {});
  }

  showTrouble(failure) {
    const kind = failure && (failure.signedOut ? "signed-out" : "offline");
    for (const notice of this.querySelectorAll("[data-trouble]")) {
      notice.hidden = notice.dataset.trouble !== kind;
    }
  }

  #adopt(question) {
    const { form, box, name } = question;
    this.#questions.set(name, question);
    const unsaved = this.#drafts.unsaved?.[name];
    if (unsaved !== undefined) {
      question.show(unsaved);
    } else if (box.type !== "hidden" && box.value !== box.defaultValue) {
      // Typed before this script had loaded.
      this.#drafts.note(name, box.value);
    }
    box.addEventListener("input", () => {
      this.#drafts.note(name, box.value);
      question.changed();
      this.#refresh();
    });
    for (const key of form.querySelectorAll("[data-insert]")) {
      // Keeps a phone's keyboard up.
      key.addEventListener("mousedown", (event) => event.preventDefault());
      key.addEventListener("click", () => question.insert(key.dataset.insert));
    }
    question.reading?.addEventListener("click", (event) => {
      const offer = event.target.closest("[data-pick]");
      if (offer) question.pick(offer.dataset.pick);
    });
    question.read();
  }

  /** Any form but a question's, such as the one that asks for a hint, changes only regions. */
  async #act(event) {
    const form = event.target;
    const question = this.#questions.get(form.dataset.question);
    if (!question && !form.hasAttribute("data-in-place")) return;
    event.preventDefault();
    if (question) return this.#submitOne(question);
    if (form.inert) return;
    const region = form.closest("[data-region]");
    form.inert = true;
    try {
      this.showProgress(await exchange(form.action, {}));
      region.querySelector("[data-newest]")?.focus();
    } catch (failure) {
      form.querySelector("[data-note]").textContent = failure.message;
    }
    form.inert = false;
  }

  #submitOne(question) {
    if (!question.canSubmit) return;
    if (!question.box.value.trim()) return question.say("There is nothing to submit yet.");
    if (!question.isNew) return question.say("You have already submitted this answer.");
    this.#submit([question]);
  }

  #submit(questions) {
    for (const question of questions) question.say("");
    this.#submissions.add(Object.fromEntries(questions.map(({ name, box }) => [name, box.value])));
    this.#refresh();
  }

  #unsubmitted() {
    return [...this.#questions.values()].filter((question) => question.canSubmit && question.isNew);
  }

  #refresh() {
    const sending = this.#submissions.waiting.flatMap(({ answers }) => Object.keys(answers));
    for (const [name, question] of this.#questions) question.refresh(sending.includes(name));
    const count = this.#unsubmitted().length;
    const button = this.querySelector("[data-submit-all]");
    button.parentElement.hidden = count < 2;
    button.textContent = `Submit ${count === 2 ? "both" : `all ${count}`} new answers`;
  }

  async #watch() {
    if (this.#watching) return;
    this.#watching = true;
    const isMarking = () => this.querySelector("[data-marking=yes]");
    try {
      for (let wait = 120; isMarking(); wait = Math.min(3000, wait * 1.5)) {
        await pause(wait);
        const reply = await persist(this, () => exchange(this.dataset.progress));
        if (!reply) break;
        this.showProgress(reply);
      }
    } finally {
      this.#watching = false;
    }
  }
}

customElements.define("answer-form", AnswerForm);
