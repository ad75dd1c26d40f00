// The parts of a sketch that are dragged, or moved with the arrow keys.

import { html } from "./elements.js";
import { written } from "./sketch-model.js";

// Any wider, and a dot would be drawn to a value that is outside the tolerance.
const SNAP_PIXELS = 0.6;
const BEND_PIXELS = 7;
const LEAST_BEND_PIXELS = 1.5;
const KEY_STEPS = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 };
const NEXT_SHAPE = {
  straight: "concave-up",
  "concave-up": "concave-down",
  "concave-down": "inflected",
  inflected: "straight",
};

function stepFor(greatest, rounds = [1]) {
  const power = 10 ** Math.floor(Math.log10(greatest) + 1e-9);
  return power * rounds.find((round) => round * power <= greatest * 1.000001);
}

function rounded(value, step) {
  return written(Math.round(value / step) * step);
}

/** Rounds by much less than the pointer can be placed to. */
function dragged(value, perPixel) {
  return rounded(value, stepFor(perPixel / 4, [5, 2, 1]));
}

export function endName(sketch, { point, side }) {
  const isEnd = point === sketch.points[0] || point === sketch.points.at(-1);
  return isEnd ? `At ${point.name}` : `Just ${side} of ${point.name}`;
}

export class EndGrip {
  constructor(sketch, end) {
    Object.assign(this, { sketch, end });
    const alone = end.point === sketch.points[0] || end.point === sketch.points.at(-1);
    this.side = alone ? "whole" : end.side;
    this.element = html("div", {
      class: `grip ${this.side}`,
      role: "slider",
      tabindex: 0,
      "aria-orientation": "vertical",
      "aria-label": `${endName(sketch, end)}, on the diagram`,
    });
  }

  get text() {
    return this.sketch.textAt(this.end.point, this.end.side);
  }

  get reading() {
    return `${endName(this.sketch, this.end)}: ${this.text || 0}`;
  }

  /** From the visible dot, or from the stretch beside it by which a half dot is also held. */
  distance(plot, [x, y]) {
    const [ownX, ownY] = this.place(plot);
    const outward = this.side === "whole" ? 0 : (x - ownX) * (this.side === "left" ? -1 : 1);
    const across = this.side === "whole" ? x - ownX : Math.max(2 - outward, outward - 11, 0);
    return Math.hypot(across, y - ownY) + Math.abs(outward) / 100;
  }

  place(plot) {
    const value = this.sketch.valueIn(this.text);
    const spoken = isNaN(value) ? "not set" : `${value} ${this.sketch.layout.unit}`;
    this.element.classList.toggle("unset", isNaN(value));
    this.element.setAttribute("aria-valuemin", -plot.reach);
    this.element.setAttribute("aria-valuemax", plot.reach);
    this.element.setAttribute("aria-valuenow", value || 0);
    this.element.setAttribute("aria-valuetext", spoken);
    const aside = { left: -1, right: 1, whole: 0 }[this.side];
    return [plot.x(this.end.point.at) + aside, plot.y(value)];
  }

  take() {
    this.joined = this.sketch.isJoined(this.end);
    const own = this.sketch.valueIn(this.text);
    const others = this.sketch.values;
    // Its own value draws it back only if another end has that value too.
    for (let count = this.joined ? 2 : 1; count > 0 && others.includes(own); count--) {
      others.splice(others.indexOf(own), 1);
    }
    this.magnets = [0, ...others];
  }

  moveTo(plot, [, y], gain) {
    const gap = (value) => Math.abs(plot.y(value) - y);
    const near = this.magnets.reduce((best, value) => (gap(value) < gap(best) ? value : best));
    const free = dragged(plot.valueAt(y), plot.valuePerPixel * gain);
    this.sketch.set(this.end, gap(near) < SNAP_PIXELS * gain ? String(near) : free, this.joined);
  }

  tap() {
    if (this.text === "") this.sketch.set(this.end, "0", this.joined);
  }

  /** Gives whether the key was one of its own. */
  press(plot, { key, shiftKey }, fineness) {
    const steps = KEY_STEPS[key] * (shiftKey ? 10 : 1);
    if (!steps && key !== "0") return false;
    const step = stepFor(plot.reach * fineness);
    const value = (this.sketch.valueIn(this.text) || 0) + plot.upward * steps * step;
    const text = key === "0" ? "0" : rounded(value, step);
    this.sketch.set(this.end, text, this.sketch.isJoined(this.end));
    return true;
  }
}

/** Bends a segment, and makes a peak when pulled past both ends. The form below has the same. */
export class BendGrip {
  constructor(segment) {
    this.segment = segment;
    this.element = html("div", { class: "grip bend", "aria-hidden": "true" });
  }

  place(plot) {
    return plot.place(this.segment).grip;
  }

  get reading() {
    const { shape, peak } = this.segment;
    return peak && shape !== "straight" ? `Peak at x = ${peak.at}: ${peak.value}` : "";
  }

  distance(plot, [x, y]) {
    const [ownX, ownY] = this.place(plot);
    return Math.hypot(x - ownX, y - ownY);
  }

  take() {}

  tap(plot) {
    const { segment } = this;
    const { peak, middle } = plot.place(segment);
    const bowed = peak && peak[1] > middle[1] ? "concave-up" : "concave-down";
    if (peak) segment.shape = segment.shape === "inflected" ? bowed : "inflected";
    else segment.shape = NEXT_SHAPE[segment.shape];
  }

  moveTo(plot, [x, y], gain) {
    const { segment } = this;
    const { from, to, middle } = plot.place(segment);
    const pull = y - middle[1];
    const halfRise = Math.abs(to[1] - from[1]) / 2;
    segment.peak = null;
    if (Math.abs(pull) < Math.min(BEND_PIXELS, Math.max(halfRise / 2, LEAST_BEND_PIXELS * gain))) {
      segment.shape = "straight";
      return;
    }
    if (segment.shape !== "inflected") segment.shape = pull > 0 ? "concave-up" : "concave-down";
    if (Math.abs(pull) > halfRise) {
      const inside = Math.max(from[0] + 1, Math.min(to[0] - 1, x));
      segment.peak = {
        at: rounded(plot.positionAt(inside), stepFor(plot.length / 200, [5, 2, 1])),
        value: dragged(plot.valueAt(y), plot.valuePerPixel * gain),
      };
    }
  }
}
