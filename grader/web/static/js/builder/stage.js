// @ts-check
// Placing and moving on the drawn beam. Pointer, touch and keyboard all do the same two things:
// pick something up, and put it down on one of the spots that the server drew.

/** @typedef {{action: string, target?: string, part?: string, text?: string}} Edit */
/** @typedef {HTMLElement | SVGElement} Part */

const DRAG_PIXELS = 6;
const STEPS = new Map([
  ["ArrowLeft", -1],
  ["ArrowRight", 1],
  ["Home", -Infinity],
  ["End", Infinity],
]);

/**
 * @param {Event} event
 * @param {string} selector
 */
export function closest(event, selector) {
  return /** @type {Part | null} */ (/** @type {Element} */ (event.target).closest(selector));
}

export class Stage {
  /** @type {Part | null} A tool, or the grip of something on the beam. */
  #held = null;
  /** @type {{x: number, y: number, spot: Part | null} | null} Where a press began. */
  #press = null;
  /** @type {Part | null} A tool that is pressed, and is held once the pointer has moved. */
  #dragged = null;

  /**
   * @param {HTMLElement} panel
   * @param {(edit: Edit) => void} send
   */
  constructor(panel, send) {
    this.panel = panel;
    this.send = send;
    panel.addEventListener("pointerdown", (event) => this.#down(event));
    panel.addEventListener("pointermove", (event) => this.#over(event));
    panel.addEventListener("pointerup", (event) => this.#up(event));
    panel.addEventListener("pointercancel", () => {
      this.#press = null;
    });
    panel.addEventListener("click", (event) => this.#click(event));
    panel.addEventListener("keydown", (event) => this.#key(event));
  }

  /** Shows again what is held, after the panel has been redrawn. */
  refresh() {
    this.#hold(this.#held?.isConnected ? this.#held : null);
  }

  get #spots() {
    return /** @type {Part[]} */ ([...this.panel.querySelectorAll(".spot")]);
  }

  /** @param {Part | null} held */
  #hold(held) {
    this.#held = held;
    for (const tool of this.panel.querySelectorAll("[data-tool]")) {
      tool.setAttribute("aria-pressed", String(tool === held));
    }
    for (const part of this.panel.querySelectorAll(".held")) part.classList.remove("held");
    const grip = held?.dataset.grip;
    if (grip) {
      held.classList.add("held");
      document.getElementById(`row-${grip}`)?.classList.add("held");
    }
    const isSpread = held && "spread" in held.dataset;
    this.panel.dataset.mode = grip ? "move" : isSpread ? "spread" : held ? "place" : "rest";
    this.#aim([]);
  }

  /** @param {(Part | null | undefined)[]} aimed */
  #aim(aimed) {
    for (const spot of this.#spots) spot.classList.toggle("aimed", aimed.includes(spot));
  }

  /** @param {PointerEvent} event */
  #spotUnder({ clientX, clientY }) {
    const box = this.panel.querySelector(".stage")?.getBoundingClientRect();
    const track = this.panel.querySelector(".track")?.getBoundingClientRect();
    if (!box || !track || clientY < box.top || clientY > box.bottom) return null;
    return this.#spotNear((clientX - track.left) / track.width);
  }

  /** @param {number} share */
  #spotNear(share) {
    /** @param {Part} spot */
    const distance = (spot) => Math.abs(Number(spot.dataset.share) - share);
    return this.#spots.reduce((best, spot) => (distance(spot) < distance(best) ? spot : best));
  }

  /** @param {(Part | null)[]} spots one, or the two ends of a stretch */
  #putDown(spots) {
    const held = this.#held;
    if (!held) return;
    const { tool, grip, part } = held.dataset;
    const text = spots.flatMap((spot) => spot?.dataset.share ?? []).join(" ");
    this.#release();
    this.send({ action: tool ? "place" : "move", target: tool ?? grip, part, text });
  }

  #release() {
    this.#held?.focus({ preventScroll: true });
    this.#hold(null);
  }

  /** @param {Part | null} grip */
  #remove(grip) {
    this.#release();
    if (grip) this.send({ action: "remove", target: grip.dataset.grip });
  }

  /** @param {PointerEvent} event */
  #down(event) {
    this.#press = null;
    if (event.button !== 0) return;
    const [grip, tool] = [closest(event, "[data-grip]"), closest(event, "[data-tool]")];
    const start = { x: event.clientX, y: event.clientY, spot: null };
    if (tool || (grip && !this.#held?.dataset.tool)) {
      if (grip) this.#hold(grip);
      this.#press = start;
      this.#dragged = tool;
    } else if (this.#held && closest(event, ".stage")) {
      this.#press = { ...start, spot: this.#spotUnder(event) };
      this.#dragged = null;
    } else if (!closest(event, ".hint")) {
      this.#hold(null);
    }
  }

  /** @param {PointerEvent} event */
  #hasMoved({ clientX, clientY }) {
    const press = this.#press;
    return press !== null && Math.hypot(clientX - press.x, clientY - press.y) > DRAG_PIXELS;
  }

  /** @param {PointerEvent} event */
  #over(event) {
    if (!event.buttons) this.#press = null;
    if (this.#dragged && this.#hasMoved(event) && this.#spotUnder(event)) this.#hold(this.#dragged);
    const isStretch = this.panel.dataset.mode === "spread";
    if (this.#held) this.#aim([this.#spotUnder(event), isStretch ? this.#press?.spot : null]);
  }

  /** @param {PointerEvent} event */
  #up(event) {
    const [press, spot] = [this.#press, this.#spotUnder(event)];
    const isDrop = press?.spot || this.#hasMoved(event);
    this.#press = null;
    if (!press || !spot || !isDrop) return;
    this.#putDown(this.panel.dataset.mode === "spread" ? [press.spot, spot] : [spot]);
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const tool = closest(event, "[data-tool]");
    // A click that no pointer made comes from a key, or from a screen reader.
    const isSpoken = event.detail === 0;
    if (tool) {
      this.#hold(tool === this.#held ? null : tool);
      if (this.#held) this.panel.querySelector(".board")?.scrollIntoView({ block: "nearest" });
      if (this.#held && isSpoken) this.#spotNear(0.5).focus();
    } else if (closest(event, "[data-put-down]")) this.#release();
    else if (closest(event, "[data-remove-held]")) this.#remove(this.#held);
    else if (isSpoken) this.#activate(event);
  }

  /** @param {Event} event */
  #activate(event) {
    const [spot, grip] = [closest(event, ".spot"), closest(event, "[data-grip]")];
    if (spot) this.#putDown([spot]);
    else if (grip) this.#step(grip, 0);
  }

  /**
   * @param {Part} from a spot, or a grip to pick up
   * @param {number} by
   */
  #step(from, by) {
    if (from.dataset.grip) this.#hold(from);
    const spots = this.#spots;
    const index = spots.indexOf(this.#spotNear(Number(from.dataset.share))) + by;
    spots[Math.min(Math.max(index, 0), spots.length - 1)].focus();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const [place, by] = [closest(event, ".spot, [data-grip]"), STEPS.get(event.key)];
    const grip = place?.dataset.grip ? place : this.#held?.dataset.grip ? this.#held : null;
    if (event.key === "Escape" && this.#held) this.#release();
    else if (by && this.#held?.dataset.tool && closest(event, "[data-tool]"))
      this.#spotNear(0.5).focus();
    else if (!place) return;
    else if (by) this.#step(place, by);
    else if (event.key === "Enter" || event.key === " ") this.#activate(event);
    else if (grip && (event.key === "Delete" || event.key === "Backspace")) this.#remove(grip);
    else return;
    event.preventDefault();
  }
}
