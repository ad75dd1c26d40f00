// Draws a sketch, and converts between its values and the screen.

import { svg } from "./elements.js";

const MARGIN = { left: 52, right: 26, top: 18, bottom: 44 };
const ROUND_NUMBERS = [1, 2, 3, 4, 6, 8, 10];

/** The least round number that is not below `value`. */
export function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ROUND_NUMBERS.find((round) => round * power >= value * 0.999999);
}

function label(value) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(4));
  const long = size >= 1e6 || (size > 0 && size < 1e-4);
  return (long ? rounded.toExponential() : String(rounded)).replace("-", "−");
}

function tidied(formula) {
  return formula.replaceAll("*", "").replaceAll("-", "−").replace(/\^([234])(?!\d)/g, (_, power) => "²³⁴"[power - 2]);
}

export class Plot {
  /** `reach` is the value at the plot's edge. */
  constructor(sketch, width, height, reach) {
    Object.assign(this, { sketch, width, height, reach });
    this.start = sketch.points[0].at;
    this.length = sketch.points.at(-1).at - this.start;
    this.across = width - MARGIN.left - MARGIN.right;
    this.half = (height - MARGIN.top - MARGIN.bottom) / 2;
    this.upward = sketch.layout.positive === "down" ? -1 : 1;
  }

  x(position) {
    return MARGIN.left + ((position - this.start) / this.length) * this.across;
  }

  y(value) {
    return MARGIN.top + this.half * (1 - (this.upward * (value || 0)) / this.reach);
  }

  get valuePerPixel() {
    return this.reach / this.half;
  }

  positionAt(x) {
    return this.start + ((x - MARGIN.left) / this.across) * this.length;
  }

  valueAt(y) {
    const share = Math.max(-1, Math.min(1, 1 - (y - MARGIN.top) / this.half));
    return this.upward * this.reach * share;
  }

  /** A segment's ends and peak on the screen, and the point by which it is bent. */
  place(segment) {
    const from = [this.x(segment.from.at), this.y(this.sketch.valueIn(segment.from.right))];
    const to = [this.x(segment.to.at), this.y(this.sketch.valueIn(segment.to.left))];
    const middle = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const peak = this.#peak(segment);
    const sag = { "concave-up": 1, "concave-down": -1 }[segment.shape] ?? 0;
    const bulge = sag * Math.max(10, Math.abs(to[1] - from[1]) / 4.4);
    return { from, to, middle, peak, grip: peak ?? [middle[0], middle[1] + bulge] };
  }

  draw() {
    const { width, height } = this;
    const picture = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
    picture.append(...this.#grid(), ...this.#keyPoints(), ...this.#diagram(), ...this.#values());
    return picture;
  }

  #peak({ shape, peak, from, to }) {
    if (!peak || shape === "straight") return null;
    const [at, value] = [this.sketch.placeIn(peak.at), this.sketch.valueIn(peak.value)];
    return at > from.at && at < to.at && !isNaN(value) ? [this.x(at), this.y(value)] : null;
  }

  #grid() {
    return [-1, -0.5, 0, 0.5, 1].flatMap((share) => {
      const y = this.y(share * this.reach);
      const [x1, x2] = [MARGIN.left, MARGIN.left + this.across];
      return [
        svg("line", { class: share ? "rule" : "axis", x1, x2, y1: y, y2: y }),
        svg("text", { class: "tick", x: x1 - 10, y: y + 4 }, this.sketch.isSchematic && share ? "" : label(share * this.reach)),
      ];
    });
  }

  #keyPoints() {
    const foot = this.height - MARGIN.bottom;
    let lastLabelled = -Infinity;
    return this.sketch.points.flatMap(({ name, at }) => {
      const x = this.x(at);
      const parts = [svg("line", { class: "station", x1: x, x2: x, y1: MARGIN.top, y2: foot })];
      if (name.length <= (this.sketch.layout.algebra ? 7 : 3)) parts.push(svg("text", { class: "name", x, y: foot + 20 }, name));
      if (x - lastLabelled > 30 && !this.sketch.isSchematic) {
        parts.push(svg("text", { class: "position", x, y: foot + 36 }, label(at)));
        lastLabelled = x;
      }
      return parts;
    });
  }

  #diagram() {
    const zero = this.y(0);
    return this.sketch.segments.flatMap((segment, index) => {
      const place = this.place(segment);
      const { from, to } = place;
      const curve = this.#curve(segment, place);
      const ends = [this.sketch.textAt(segment.from, "right"), this.sketch.textAt(segment.to, "left")];
      const unset = ends.some((text) => isNaN(this.sketch.valueIn(text)));
      if (unset) return [svg("path", { class: "unset", d: `M${from}${curve}` })];
      const before = index ? this.y(this.sketch.valueIn(segment.from.left)) : zero;
      const closing = index === this.sketch.segments.length - 1 ? `V${zero}` : "";
      return [
        svg("path", { class: "area", d: `M${from[0]},${zero}L${from}${curve}V${zero}Z` }),
        svg("path", { class: "curve", d: `M${from[0]},${before}L${from}${curve}${closing}` }),
      ];
    });
  }

  #curve({ shape }, { from, to, middle, peak, grip }) {
    if (shape === "straight") return `L${to}`;
    if (peak) {
      const [before, after] = [(from[0] + peak[0]) / 2, (peak[0] + to[0]) / 2];
      if (shape !== "inflected") return `Q${before},${peak[1]} ${peak}Q${after},${peak[1]} ${to}`;
      const rise = `C${before},${from[1]} ${before},${peak[1]} ${peak}`;
      return `${rise}C${after},${peak[1]} ${after},${to[1]} ${to}`;
    }
    if (shape !== "inflected") return `Q${middle[0]},${2 * grip[1] - middle[1]} ${to}`;
    const wave = Math.abs(to[1] - from[1]) < 12 ? 30 : 0;
    return `C${middle[0]},${from[1] - wave} ${middle[0]},${to[1] + wave} ${to}`;
  }

  #values() {
    const written = [];
    const write = (text, x, anchor, remark = "") => {
      const value = this.sketch.valueIn(text);
      if (!value) return [];
      const words = (this.sketch.layout.algebra ? tidied(text) : label(value)) + remark;
      const width = 7 * words.length;
      const middle = x + (width * { start: 1, middle: 0, end: -1 }[anchor]) / 2;
      const heights = this.y(value) < this.y(0) ? [-11, 21] : [21, -11];
      const isFree = (y) =>
        written.every((other) => {
          const apart = Math.abs(other.middle - middle) > (other.width + width) / 2;
          return apart || Math.abs(other.y - y) > 12;
        });
      const y = heights.map((height) => this.y(value) + height).find(isFree);
      if (y === undefined) return [];
      written.push({ middle, y, width });
      return [svg("text", { class: "value", x, y, "text-anchor": anchor }, words)];
    };
    const atPoints = this.sketch.points.flatMap(({ at, left, right }) => {
      const x = this.x(at);
      if (left === right) return write(left, x, "middle");
      return [...write(left, x - 3, "end"), ...write(right, x + 3, "start")];
    });
    const atPeaks = this.sketch.segments.flatMap((segment) => {
      const peak = this.#peak(segment);
      if (!peak) return [];
      const { at, value } = segment.peak;
      const place = this.sketch.layout.algebra ? tidied(at) : label(this.sketch.placeIn(at));
      return write(value, peak[0], "middle", ` at ${place}`);
    });
    return [...atPoints, ...atPeaks];
  }
}
