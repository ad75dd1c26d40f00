// @ts-check
// Measures and words the time to a deadline.

/** Measures the time since it was made, so that a wrong clock on the device changes nothing. */
export class Stopwatch {
  #steady = performance.now();
  #wall = Date.now();

  /** The steady clock may stop while the device sleeps, and the wall clock may be set back. */
  get seconds() {
    return Math.max(performance.now() - this.#steady, Date.now() - this.#wall) / 1000;
  }
}

/** @param {number} seconds */
export function inMinutes(seconds) {
  const minutes = Math.floor(seconds / 60);
  if (minutes === 0) return "less than a minute";
  return minutes === 1 ? "1 minute" : `${minutes} minutes`;
}

/** @param {number} seconds */
export function onClock(seconds) {
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}
