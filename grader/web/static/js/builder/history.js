// @ts-check
// Undo and redo. The text is the whole of a template, so a step is just a text.

const MOST_STEPS = 200;

export class History {
  /** @param {string} text */
  constructor(text) {
    this.steps = [text];
    this.now = 0;
  }

  /** @param {string} text */
  record(text) {
    if (text === this.steps[this.now]) return;
    this.steps = [...this.steps.slice(0, this.now + 1), text].slice(-MOST_STEPS);
    this.now = this.steps.length - 1;
  }

  /** @param {number} by -1 to undo, and 1 to redo */
  canGo(by) {
    return this.now + by in this.steps;
  }

  /** @param {number} by */
  go(by) {
    if (this.canGo(by)) this.now += by;
    return this.steps[this.now];
  }
}
