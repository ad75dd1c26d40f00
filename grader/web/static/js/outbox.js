// Gets drafts and submissions to the server, however often the connection or the sign-in fails.

import { debounce, exchange, pause } from "./connection.js";
import { keep, recall } from "./keeping.js";

const LONGEST_WAIT = 8000;
const STALE_AFTER = 15 * 60_000;

function newKey() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Waits before the next try, but no longer than it takes the connection to come back. */
function backOff(failures) {
  const wait = Math.min(LONGEST_WAIT, 500 * 2 ** failures) * (0.75 + Math.random() / 2);
  const online = new Promise((resolve) => addEventListener("online", resolve, { once: true }));
  return Promise.race([pause(wait), online]);
}

/** Repeats a request until it is answered or refused for good. Gives null if the page has gone. */
export async function persist(page, request) {
  for (let failures = 0; page.isConnected; failures++) {
    try {
      const reply = await request();
      page.showTrouble(null);
      return reply;
    } catch (failure) {
      if (!failure.mayPass && !failure.signedOut) throw failure;
      page.showTrouble(failure);
      await backOff(failures);
    }
  }
  return null;
}

/** Sends what was typed for a problem whose page has been left. */
export function sendLeftDraft(variant, address) {
  const dataset = { variant, draft: address };
  new Drafts({ dataset, isConnected: true, showTrouble() {}, showUnsaved() {} }).save();
}

export class Drafts {
  #page;
  #key;
  #saving = false;
  #saveSoon = debounce(1200, () => this.save());

  constructor(page) {
    this.#page = page;
    this.#key = `draft:${page.dataset.variant}`;
  }

  /** What was typed on this device and has not reached the server. */
  get unsaved() {
    return recall(this.#key);
  }

  note(question, text) {
    keep(this.#key, { ...this.unsaved, [question]: text });
    this.#saveSoon();
  }

  async save() {
    if (this.#saving) return;
    this.#saving = true;
    try {
      while (this.unsaved && this.#page.isConnected) await persist(this.#page, () => this.#send());
    } catch {
      // The server will take no draft, and so the copy on this device stays.
      this.#page.showUnsaved(Object.keys(this.unsaved ?? {}));
    } finally {
      this.#saving = false;
    }
  }

  async #send() {
    const sent = JSON.stringify(this.unsaved);
    // Only what was typed here, so that a stale page cannot undo work done on another device.
    await exchange(this.#page.dataset.draft, { answers: this.unsaved ?? {} }, { outlastPage: true });
    if (JSON.stringify(this.unsaved) === sent) keep(this.#key, null);
  }
}

export class Submissions {
  #page;
  #key;
  #sending = false;

  constructor(page) {
    this.#page = page;
    this.#key = `outbox:${page.dataset.variant}`;
  }

  get waiting() {
    return recall(this.#key) ?? [];
  }

  /** Sent long after, these could be late or undo newer work, so the student must say again. */
  dropStale() {
    const stale = this.waiting.filter(({ made }) => Date.now() - made > STALE_AFTER);
    for (const submission of stale) this.#remove(submission);
    return stale.flatMap(({ answers }) => Object.keys(answers));
  }

  /** The key is kept with the answers, so a repeat after a reload costs no second attempt. */
  add(answers) {
    keep(this.#key, [...this.waiting, { key: newKey(), answers, made: Date.now() }]);
    this.send();
  }

  async send() {
    if (this.#sending) return;
    this.#sending = true;
    while (this.waiting.length && this.#page.isConnected) {
      const [submission] = this.waiting;
      try {
        const request = () => exchange(this.#page.dataset.submit, submission);
        const reply = await persist(this.#page, request);
        if (!reply) break;
        this.#remove(submission);
        this.#page.showProgress(reply);
        this.#page.keepNewer(submission.answers);
      } catch (refusal) {
        this.#remove(submission);
        this.#page.showRefusal(submission.answers, refusal.message);
      }
    }
    this.#sending = false;
  }

  #remove(submission) {
    const rest = this.waiting.filter((other) => other.key !== submission.key);
    keep(this.#key, rest.length ? rest : null);
  }
}
