// The parts of a sketch that are dragged, or moved with the arrow keys.

import { html } from "./elements.js";
import { numberIn, written } from "./sketch-model.js";

const SNAP_PIXELS = 5;
const BEND_PIXELS = 7;
const KEY_STEPS = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 };

function stepFor(range) {
  return 10 ** Math.floor(Math.log10(range / 20));
}

function rounded(value, range) {
  return written(Math.round(value / stepFor(range)) * stepFor(range));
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
    return this.end.point[this.end.side];
  }

  place(plot) {
    const value = numberIn(this.text);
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
    const own = numberIn(this.text);
    const others = this.sketch.values;
    // Its own value draws it back only if another end has that value too.
    for (let count = this.joined ? 2 : 1; count > 0 && others.includes(own); count--) {
      others.splice(others.indexOf(own), 1);
    }
    this.magnets = [0, ...others];
  }

  moveTo(plot, [, y]) {
    const near = this.magnets.find((value) => Math.abs(plot.y(value) - y) < SNAP_PIXELS);
    const text = near === undefined ? rounded(plot.valueAt(y), plot.reach) : String(near);
    this.sketch.set(this.end, text, this.joined);
  }

  /** Gives whether the key was one of its own. */
  press(plot, key) {
    const steps = KEY_STEPS[key];
    if (!steps && key !== "0") return false;
    const value = (numberIn(this.text) || 0) + plot.upward * steps * stepFor(plot.reach);
    const text = key === "0" ? "0" : rounded(value, plot.reach);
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

  take() {}

  moveTo(plot, [x, y]) {
    const { segment } = this;
    const { from, to, middle } = plot.place(segment);
    const pull = y - middle[1];
    segment.peak = null;
    if (Math.abs(pull) < BEND_PIXELS) {
      segment.shape = "straight";
      return;
    }
    if (segment.shape !== "inflected") segment.shape = pull > 0 ? "concave-up" : "concave-down";
    if (y < Math.min(from[1], to[1]) - BEND_PIXELS || y > Math.max(from[1], to[1]) + BEND_PIXELS) {
      const inside = Math.max(from[0] + 8, Math.min(to[0] - 8, x));
      const span = segment.to.at - segment.from.at;
      segment.peak = {
        at: rounded(plot.positionAt(inside), span),
        value: rounded(plot.valueAt(y), plot.reach),
      };
    }
  }
}
