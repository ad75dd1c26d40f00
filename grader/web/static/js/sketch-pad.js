// A diagram that a student draws. Its hidden input holds the answer as JSON.

import { html } from "./elements.js";
import { Fields } from "./sketch-fields.js";
import { BendGrip, EndGrip } from "./sketch-grips.js";
import { Sketch } from "./sketch-model.js";
import { Plot, roundUp } from "./sketch-plot.js";

const FIRST_REACH = { rad: 0.01, in: 1, mm: 20, m: 0.02 };
const HEADROOM = 1.2;
const FINE_GAIN = 0.1;
const TAP_PIXELS = 3;
const GUIDE =
  "Drag the dots, or type below. A dot left alone is zero; pull its halves apart for a jump. " +
  "Pull a diamond to bend or make a peak, or tap it for another shape. Fine slows a drag.";
const TYPING_GUIDE = "Type each value below, and choose each shape. A value left blank is zero.";

class SketchPad extends HTMLElement {
  static observedAttributes = ["readonly"];

  #sketch;
  #plot;
  #reach;
  #grips;
  #fields;
  #board;
  #reading;
  #fine = false;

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
    const readOnly = this.hasAttribute("readonly");
    this.#sketch = new Sketch(layout, this.box.value, !readOnly);
    this.#reach = Number(this.dataset.reach) || (FIRST_REACH[layout.unit] ?? 60);
    this.#fit();
    this.#board = html("div", { class: "sketch-board" }, html("div"));
    this.#grips = [];
    this.#fields = new Fields(this.#sketch, () => {
      this.#fit();
      this.#changed();
    });
    const { unit, positive, length_unit: lengthUnit } = this.#sketch.layout;
    const { isSchematic } = this.#sketch;
    const axes = isSchematic
      ? `Not to scale; positive ${positive}ward`
      : `${this.dataset.unit || unit || "Values"}, positive ${positive}ward; x in ${lengthUnit}`;
    const bar = html("div", { class: "sketch-bar" }, html("span", {}, axes));
    const values = html("fieldset", readOnly ? { disabled: "" } : {}, this.#fields.element);
    const folded = () => html("details", {}, html("summary", {}, "Values"), values);
    this.replaceChildren(this.box, bar, this.#board, readOnly ? folded() : values);
    if (!readOnly) {
      const zooms = [this.#zoom("−", "Show larger values", 2), this.#zoom("+", "Magnify", 0.5)];
      bar.append(...(isSchematic ? [] : [this.#fineSwitch()]), ...zooms);
      this.#reading = html("div", { class: "sketch-reading", "aria-hidden": "true" });
      this.#board.append(this.#reading);
      this.#board.after(html("p", { class: "sketch-guide" }, isSchematic ? TYPING_GUIDE : GUIDE));
      // A draft can hold blanks, which are now shown as zeros.
      if (/"(left|right)":\s*""/.test(this.box.value)) this.box.value = this.#sketch.toText();
      if (!isSchematic) this.#addGrips();
    }
    this.#draw();
  }

  #fineSwitch() {
    const attributes = { type: "button", class: "small fine", "aria-pressed": `${this.#fine}` };
    const button = html("button", attributes, "Fine");
    button.addEventListener("click", () => {
      this.#fine = !this.#fine;
      button.setAttribute("aria-pressed", this.#fine);
    });
    return button;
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
        if (!grip.press(this.#plot, event, Number(this.dataset.fineness) || 1 / 200)) return;
        event.preventDefault();
        this.#reading.textContent = grip.reading;
        this.#makeRoom();
        this.#changed();
      });
    }
    this.#board.addEventListener("pointerdown", (event) => this.#press(event));
  }

  #press(event) {
    if (event.button !== 0) return;
    const start = this.#pointOf(event);
    // Grips overlap on a narrow screen, so the one on top may not be the one meant.
    const held = event.target.matches(".grip");
    const grip = this.#nearest((each) =>
      held ? each.distance(this.#plot, start) : Math.abs(each.place(this.#plot)[0] - start[0]),
    );
    // A finger that lands away from any grip may be scrolling the page, so only its tap counts.
    const drags = held || event.pointerType !== "touch";
    const gain = this.#fine || event.shiftKey ? FINE_GAIN : 1;
    const origin = held || gain < 1 ? grip.place(this.#plot) : start;
    const done = new AbortController();
    const on = (type, action) => this.#board.addEventListener(type, action, done);
    const travel = (moved) => this.#pointOf(moved).map((place, axis) => place - start[axis]);
    const show = () => {
      this.#reading.textContent = grip.reading;
      this.#changed();
    };
    let moving = false;
    const move = (moved) => {
      moving = true;
      const target = travel(moved).map((length, axis) => origin[axis] + gain * length);
      grip.moveTo(this.#plot, target, gain);
      show();
    };
    grip.take();
    this.#board.setPointerCapture(event.pointerId);
    // A diamond's tap means something else, so it must not be mistaken for a short drag.
    const slack = grip instanceof BendGrip ? TAP_PIXELS : 0;
    on("pointermove", (moved) => {
      if (drags && (moving || Math.hypot(...travel(moved)) > slack)) move(moved);
    });
    on("pointercancel", () => done.abort());
    on("pointerup", (lifted) => {
      done.abort();
      if (!held || Math.hypot(...travel(lifted)) > slack) move(lifted);
      else if (!moving) grip.tap(this.#plot);
      this.#makeRoom();
      show();
    });
  }

  #pointOf({ clientX, clientY }) {
    const { left, top } = this.#board.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  #nearest(distance) {
    return this.#grips.reduce((best, grip) => (distance(grip) < distance(best) ? grip : best));
  }

  #fit() {
    const { largest } = this.#sketch;
    const given = Number(this.dataset.reach);
    if (given && largest <= 0.95 * given) this.#reach = given;
    else if (largest > 1e-12 && largest < 1e15) this.#reach = roundUp(largest * HEADROOM);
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
    const height = this.hasAttribute("readonly") ? 220 : 420;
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
