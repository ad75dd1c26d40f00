// A sketch as data: the value on each side of each key point, and each segment's shape and peak.

import { formulaValue } from "./sketch-formulas.js";

/** The number at the start of typed text, or NaN. The server reads the text itself when marking. */
export function numberIn(text) {
  const plain = String(text).trim().replace(/[−–]/g, "-").replace(/^([-+])\s+/, "$1");
  const ungrouped = plain.includes(".") ? plain.replaceAll(",", "") : plain.replace(",", ".");
  const [top, bottom] = ungrouped.split("/").map(parseFloat);
  const value = Number.isFinite(bottom) ? top / bottom : top;
  return Number.isFinite(value) ? value : NaN;
}

export function written(value) {
  return String(Number(value.toPrecision(6)));
}

function asText(given) {
  return typeof given === "number" ? written(given) : String(given ?? "");
}

const CURVES = ["concave-up", "concave-down", "inflected"];

export class Sketch {
  constructor(layout, text, editable) {
    const scale = (symbols, unit = "") => (symbols === "1" ? unit : (symbols ?? ""));
    const { algebra } = layout;
    this.layout = algebra
      ? { ...layout, unit: scale(algebra.scale), length_unit: scale(algebra.length_scale, algebra.units[1]) }
      : layout;
    this.editable = editable;
    const saved = parsed(text);
    this.points = layout.points.map((point, index) => ({
      ...point,
      left: asText(saved.points?.[index]?.left),
      right: asText(saved.points?.[index]?.right) || asText(saved.points?.[index]?.left),
    }));
    this.segments = layout.points.slice(1).map((_, index) => {
      const { shape, peak } = saved.segments?.[index] ?? {};
      return {
        from: this.points[index],
        to: this.points[index + 1],
        shape: CURVES.includes(shape) ? shape : "straight",
        peak: peak ? { at: asText(peak.at), value: asText(peak.value) } : null,
      };
    });
  }

  /** Where typed text is plotted. In symbols, a bare number is a multiple of the scale. */
  valueIn(text, divisor = "divisor") {
    const { algebra } = this.layout;
    if (!algebra) return numberIn(text);
    const bare = formulaValue(text ?? "", {});
    return isNaN(bare) ? formulaValue(text ?? "", algebra.values) / algebra[divisor] : bare;
  }

  placeIn(text) {
    return this.valueIn(text, "length_divisor");
  }

  /** Whether its numbers are only stand-ins, which mean nothing to the student. */
  get isSchematic() {
    const { algebra } = this.layout;
    return Boolean(algebra) && (algebra.scale === null || algebra.length_scale === null);
  }

  /** Each value that a student sets, from left to right. */
  get ends() {
    return this.segments.flatMap(({ from, to }) => [
      { point: from, side: "right" },
      { point: to, side: "left" },
    ]);
  }

  /** The right side of a point follows its left until the student makes them differ. */
  isJoined({ point, side }) {
    return side === "left" && point !== this.points.at(-1) && ["", point.left].includes(point.right);
  }

  set({ point, side }, text, joined) {
    point[side] = text;
    if (joined) point.right = text;
  }

  get isUntouched() {
    const blank = this.ends.every(({ point, side }) => point[side].trim() === "");
    return blank && this.segments.every(({ shape }) => shape === "straight");
  }

  /** Once a sketch is begun, a dot that was never moved is the zero that it looks like. */
  textAt(point, side) {
    const isZero = this.editable && point[side].trim() === "" && !this.isUntouched;
    return isZero ? "0" : point[side];
  }

  get values() {
    const ends = this.ends.map(({ point, side }) => point[side]);
    const peaks = this.segments.map(({ peak }) => peak?.value);
    return [...ends, ...peaks].map((text) => this.valueIn(text)).filter(Number.isFinite);
  }

  get largest() {
    return Math.max(0, ...this.values.map(Math.abs));
  }

  toText() {
    if (this.isUntouched) return "";
    const last = this.points.length - 1;
    return JSON.stringify({
      points: this.points.map((point, index) => ({
        left: index > 0 ? this.textAt(point, "left") : undefined,
        right: index < last ? this.textAt(point, "right") : undefined,
      })),
      segments: this.segments.map((segment) => ({
        shape: segment.shape === "straight" ? straightShape(this, segment) : segment.shape,
        peak: segment.shape === "straight" ? null : segment.peak,
      })),
    });
  }
}

function straightShape(sketch, { from, to }) {
  const [first, second] = [sketch.textAt(from, "right"), sketch.textAt(to, "left")];
  const level = first === second || sketch.valueIn(first) === sketch.valueIn(second);
  return level ? "constant" : "linear";
}

function parsed(text) {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}
