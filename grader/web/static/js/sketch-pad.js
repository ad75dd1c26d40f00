// A diagram that a student draws. Its hidden input holds the answer as JSON.

import { html } from "./elements.js";
import { Fields } from "./sketch-fields.js";
import { BendGrip, EndGrip } from "./sketch-grips.js";
import { Sketch } from "./sketch-model.js";
import { Plot, roundUp } from "./sketch-plot.js";

const FIRST_REACH = { rad: 0.01, in: 1, mm: 20, m: 0.02 };
const HEADROOM = 1.2;

class SketchPad extends HTMLElement {
  static observedAttributes = ["readonly"];

  #sketch;
  #plot;
  #reach;
  #grips;
  #fields;
  #board;

  connectedCallback() {
    this.box = this.querySelector("input[type=hidden]");
    this.box.addEventListener("restored", () => this.#build());
    this.#build();
    new ResizeObserver(() => {
      if (this.#board.clientWidth !== this.#plot?.width) requestAnimationFrame(() => this.#draw());
    }).observe(this);
  }

  attributeChangedCallback() {
    if (this.#sketch) this.#build();
  }

  #build() {
    const layout = JSON.parse(this.dataset.layout);
    this.#sketch = new Sketch(layout, this.box.value);
    this.#reach = FIRST_REACH[layout.unit] ?? 60;
    this.#fit();
    this.#board = html("div", { class: "sketch-board" }, html("div"));
    this.#grips = [];
    this.#fields = new Fields(this.#sketch, () => {
      this.#fit();
      this.#changed();
    });
    const { unit, positive, length_unit: lengthUnit } = layout;
    const axes = `${this.dataset.unit || unit}, positive ${positive}ward; x in ${lengthUnit}`;
    const bar = html("div", { class: "sketch-bar" }, html("span", {}, axes));
    const readOnly = this.hasAttribute("readonly");
    const values = html("fieldset", readOnly ? { disabled: "" } : {}, this.#fields.element);
    const folded = () => html("details", {}, html("summary", {}, "Values"), values);
    this.replaceChildren(this.box, bar, this.#board, readOnly ? folded() : values);
    if (!readOnly) {
      bar.append(this.#zoom("−", "Show larger values", 2), this.#zoom("+", "Magnify", 0.5));
      this.#addGrips();
    }
    this.#draw();
  }

  #zoom(sign, label, factor) {
    const attributes = { type: "button", class: "small", "aria-label": label, title: label };
    const button = html("button", attributes, sign);
    button.addEventListener("click", () => {
      this.#reach = roundUp(Math.max(this.#reach * factor, this.#sketch.largest));
      this.#draw();
    });
    return button;
  }

  #addGrips() {
    const ends = this.#sketch.ends.map((end) => new EndGrip(this.#sketch, end));
    this.#grips = [...this.#sketch.segments.map((segment) => new BendGrip(segment)), ...ends];
    this.#board.append(...this.#grips.map((grip) => grip.element));
    for (const grip of ends) {
      grip.element.addEventListener("keydown", (event) => {
        if (!grip.press(this.#plot, event.key)) return;
        event.preventDefault();
        this.#makeRoom();
        this.#changed();
      });
    }
    this.#board.addEventListener("pointerdown", (event) => this.#press(event));
  }

  #press(event) {
    if (event.button !== 0) return;
    const held = this.#grips.find((grip) => grip.element === event.target);
    const grip = held ?? this.#nearest(this.#pointOf(event));
    // A finger that lands away from any grip may be scrolling the page, so only its tap counts.
    const drags = held || event.pointerType !== "touch";
    const done = new AbortController();
    const on = (type, action) => this.#board.addEventListener(type, action, done);
    const move = (moved) => {
      grip.moveTo(this.#plot, this.#pointOf(moved));
      this.#changed();
    };
    grip.take();
    this.#board.setPointerCapture(event.pointerId);
    if (drags) on("pointermove", move);
    on("pointercancel", () => done.abort());
    on("pointerup", (lifted) => {
      done.abort();
      if (!held || grip.text === "") move(lifted);
      this.#makeRoom();
      this.#draw();
    });
  }

  #pointOf({ clientX, clientY }) {
    const { left, top } = this.#board.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  #nearest([x]) {
    const distance = (grip) => Math.abs(grip.place(this.#plot)[0] - x);
    return this.#grips.reduce((best, grip) => (distance(grip) < distance(best) ? grip : best));
  }

  #fit() {
    const { largest } = this.#sketch;
    if (largest > 1e-12 && largest < 1e15) this.#reach = roundUp(largest * HEADROOM);
  }

  #makeRoom() {
    if (this.#sketch.largest > 0.95 * this.#reach) this.#reach = roundUp(this.#reach * 1.5);
  }

  #changed() {
    this.box.value = this.#sketch.toText();
    this.box.dispatchEvent(new Event("input", { bubbles: true }));
    this.#fields.update();
    this.#draw();
  }

  #draw() {
    const width = this.#board.clientWidth;
    if (!width) return;
    const height = this.hasAttribute("readonly") ? 220 : 280;
    this.#plot = new Plot(this.#sketch, width, height, this.#reach);
    const picture = this.#plot.draw();
    picture.setAttribute("role", "img");
    picture.setAttribute("aria-label", `Sketch of ${this.#sketch.layout.diagram}; values follow`);
    this.#board.firstChild.replaceChildren(picture);
    for (const grip of this.#grips) {
      const [x, y] = grip.place(this.#plot);
      grip.element.style.translate = `${x}px ${y}px`;
    }
  }
}

customElements.define("sketch-pad", SketchPad);
