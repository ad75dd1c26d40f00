// A sketch as data: the value on each side of each key point, and each segment's shape and peak.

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
  constructor(layout, text) {
    this.layout = layout;
    const saved = parsed(text);
    this.points = layout.points.map((point, index) => ({
      ...point,
      left: asText(saved.points?.[index]?.left),
      right: asText(saved.points?.[index]?.right),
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

  get values() {
    const ends = this.ends.map(({ point, side }) => point[side]);
    const peaks = this.segments.map(({ peak }) => peak?.value);
    return [...ends, ...peaks].map(numberIn).filter(Number.isFinite);
  }

  get largest() {
    return Math.max(0, ...this.values.map(Math.abs));
  }

  toText() {
    const untouched = this.ends.every(({ point, side }) => point[side] === "");
    if (untouched && this.segments.every(({ shape }) => shape === "straight")) return "";
    const last = this.points.length - 1;
    return JSON.stringify({
      points: this.points.map(({ left, right }, index) => ({
        left: index > 0 ? left : undefined,
        right: index < last ? right : undefined,
      })),
      segments: this.segments.map((segment) => ({
        shape: segment.shape === "straight" ? straightShape(segment) : segment.shape,
        peak: segment.shape === "straight" ? null : segment.peak,
      })),
    });
  }
}

function straightShape({ from, to }) {
  const [start, end] = [numberIn(from.right), numberIn(to.left)];
  const level = from.right === to.left || Math.abs(start - end) <= 0.002 * Math.abs(start);
  return level ? "constant" : "linear";
}

function parsed(text) {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}
