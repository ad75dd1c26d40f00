// The sketch as a form, for exact values and for those who use no pointer.

import { html } from "./elements.js";
import { endName } from "./sketch-grips.js";

const SHAPES = {
  straight: "Straight",
  "concave-up": "Curved like ∪",
  "concave-down": "Curved like ∩",
  inflected: "Curved both ways",
};

function field(label, control) {
  return html("label", {}, html("span", {}, label), control);
}

function textBox(sketch) {
  return html("input", { type: "text", autocomplete: "off", spellcheck: "false", autocapitalize: "none", maxlength: sketch.layout.algebra ? 200 : 60 });
}

export class Fields {
  #updates = [];

  constructor(sketch, changed) {
    Object.assign(this, { sketch, changed });
    const rows = sketch.segments.map((segment) => this.#row(segment));
    this.element = html("div", { class: "sketch-fields" }, ...rows);
    this.element.addEventListener("keydown", (event) => this.#advance(event));
    this.update();
  }

  /** Enter would otherwise submit, and spend an attempt on a sketch half typed. */
  #advance(event) {
    if (event.key !== "Enter" || event.target.tagName !== "INPUT") return;
    event.preventDefault();
    const boxes = [...this.element.querySelectorAll("input")].filter((box) => box.offsetParent);
    const next = boxes.slice(boxes.indexOf(event.target) + 1).find((box) => box.type === "text");
    (next ?? event.target.form.querySelector("[data-submit]")).focus();
    next?.select();
  }

  update() {
    for (const update of this.#updates) update();
  }

  #row(segment) {
    const name = `${segment.from.name} to ${segment.to.name}`;
    return html(
      "div",
      { class: "segment", role: "group", "aria-label": name },
      this.#end({ point: segment.from, side: "right" }),
      this.#shape(segment, name),
      this.#end({ point: segment.to, side: "left" }),
      this.#peak(segment, name),
    );
  }

  #bind(control, read, write) {
    control.addEventListener("input", () => {
      write(control.value);
      this.changed();
    });
    this.#updates.push(() => {
      if (control.value !== read()) control.value = read();
    });
    return control;
  }

  #end(end) {
    let joined = false;
    const box = textBox(this.sketch);
    // Settled on entry, or a value typed through the other side's would carry that side along.
    box.addEventListener("focus", () => (joined = this.sketch.isJoined(end)));
    this.#updates.push(() => (box.placeholder = this.sketch.textAt(end.point, end.side)));
    const write = (text) => this.sketch.set(end, text, joined);
    return field(endName(this.sketch, end), this.#bind(box, () => end.point[end.side], write));
  }

  #shape(segment, name) {
    const options = Object.entries(SHAPES).map(([value, text]) => html("option", { value }, text));
    const write = (shape) => (segment.shape = shape);
    return field(name, this.#bind(html("select", {}, ...options), () => segment.shape, write));
  }

  #peak(segment, name) {
    const { unit, length_unit: lengthUnit } = this.sketch.layout;
    const tick = html("input", { type: "checkbox", "aria-label": `Has a peak, ${name}` });
    tick.addEventListener("input", () => {
      segment.peak = tick.checked ? { at: "", value: "" } : null;
      this.changed();
    });
    const part = (key, label) => {
      const write = (text) => (segment.peak[key] = text);
      return field(label, this.#bind(textBox(this.sketch), () => segment.peak?.[key] ?? "", write));
    };
    const parts = [
      part("at", lengthUnit ? `Peak at x (${lengthUnit})` : "Peak at x"),
      part("value", unit ? `Peak value (${unit})` : "Peak value"),
    ];
    const choice = html("label", { class: "choice" }, tick, "Has a peak");
    const row = html("div", { class: "peak" }, choice, ...parts);
    this.#updates.push(() => {
      row.hidden = segment.shape === "straight";
      tick.checked = segment.peak !== null;
      for (const label of parts) label.hidden = !tick.checked;
    });
    return row;
  }
}
