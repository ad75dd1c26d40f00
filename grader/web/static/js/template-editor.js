// The authoring page: as the template or the seed changes, so does the preview beside it.

import "./builder/beam-builder.js";
import { debounce, exchange } from "./connection.js";
import { showRegions } from "./elements.js";
import { keep, recall } from "./keeping.js";
import { SourceBox } from "./source-box.js";

const PATIENCE_SECONDS = 90;

/** Runs `action` one call at a time; calls made meanwhile become a single further one. */
function oneAtATime(action) {
  let running = false;
  let again = false;
  return async () => {
    again = true;
    if (running) return;
    running = true;
    while (again) {
      again = false;
      await action();
    }
    running = false;
  };
}

class TemplateEditor extends HTMLElement {
  #preview = oneAtATime(() => this.#showPreview());
  #lint = oneAtATime(() => this.#showLint());
  #previewSoon = debounce(350, this.#preview);
  #lintSoon = debounce(1500, this.#lint);
  #sound = null;
  #linted = null;

  connectedCallback() {
    this.form = this.querySelector("form");
    this.source = this.form.elements.source;
    this.seed = this.querySelector("#seed");
    this.status = this.querySelector("[data-status]");
    this.key = `template:${this.dataset.draft}`;
    this.#restore();
    this.box = new SourceBox(this.source);

    this.source.addEventListener("input", (event) => {
      if (event.detail === "picture") this.#linted = null;
      keep(this.key, this.source.value === this.source.defaultValue ? null : this.source.value);
      this.#previewSoon();
    });
    this.seed.addEventListener("input", this.#previewSoon);
    this.addEventListener("change", (event) => {
      if (event.target.id === "method") this.#preview();
    });
    this.addEventListener("click", (event) => this.#click(event.target));
    this.addEventListener("keydown", (event) => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.form.requestSubmit();
    });
    this.form.addEventListener("submit", (event) => this.#save(event));
    this.#preview();
  }

  #restore() {
    const unsaved = recall(this.key);
    if (unsaved === null || unsaved === this.source.defaultValue) return;
    this.source.value = unsaved;
    this.querySelector("[data-restored]").hidden = false;
  }

  #click(target) {
    const line = target.closest("[data-line]")?.dataset.line;
    if (line) this.box.goTo(Number(line));
    if (target.closest("[data-next-seed]")) {
      this.seed.value = (Number(this.seed.value) || 0) + 1;
      this.#preview();
    }
    if (target.closest("[data-discard]")) {
      this.source.value = this.source.defaultValue;
      this.source.dispatchEvent(new Event("input"));
      this.querySelector("[data-restored]").hidden = true;
    }
  }

  async #ask(address, body, doing, tryAgain) {
    this.status.textContent = doing;
    try {
      const picture = this.form.elements.picture.value;
      const reply = await exchange(address, { ...body, picture }, { seconds: PATIENCE_SECONDS });
      if (this.status.textContent === doing) this.status.textContent = "";
      return reply;
    } catch (failure) {
      this.status.textContent = `${failure.message} Your text is kept on this device.`;
      if (failure.mayPass && tryAgain && this.isConnected) setTimeout(tryAgain, 3000);
      return null;
    }
  }

  #show(reply) {
    showRegions(reply.regions);
    this.box.mark([...this.querySelectorAll("[data-line]")].map((finding) => finding.dataset));
  }

  async #showPreview() {
    const source = this.source.value;
    const method = this.querySelector("#method")?.value;
    const request = { source, seed: this.seed.value, method };
    const reply = await this.#ask(this.dataset.preview, request, "Drawing…", this.#preview);
    if (!reply || source !== this.source.value) return;
    this.#sound = reply.sound ? source : null;
    // The last good preview stays in sight, dimmed, while a line is half typed.
    this.querySelector("#preview").classList.toggle("stale", !reply.sound);
    if (reply.sound && source === this.#linted) delete reply.regions.findings;
    else this.#linted = null;
    const focused = document.activeElement?.id;
    this.#show(reply);
    if (focused === "method") this.querySelector("#method")?.focus();
    this.#lintSoon();
  }

  async #showLint() {
    const source = this.source.value;
    if (source !== this.#sound || source === this.#linted || !this.isConnected) return;
    const doing = "Checking other seeds…";
    const reply = await this.#ask(this.dataset.lint, { source }, doing, this.#lint);
    if (!reply || source !== this.source.value) return;
    this.#linted = source;
    this.#show(reply);
  }

  async #save(event) {
    event.preventDefault();
    if (this.saving) return;
    this.saving = true;
    const source = this.source.value;
    this.source.readOnly = true;
    const request = { source, id: this.form.elements.problem.value };
    const reply = await this.#ask(this.form.action, request, "Checking and saving…");
    this.saving = this.source.readOnly = false;
    if (!reply) return;
    if (reply.next) {
      keep(this.key, null);
      // Followed as a link, so that inside an LMS frame it is fetched with the pass.
      Object.assign(this.querySelector("a[data-next]"), { href: reply.next }).click();
    } else {
      this.#linted = source;
      this.status.textContent = "Not saved.";
      this.#show(reply);
      this.querySelector("#findings").scrollIntoView({ block: "nearest" });
    }
  }
}

customElements.define("template-editor", TemplateEditor);
