// @ts-check
// Works out a typed formula, only to plot it. The server reads the text itself when marking.

const NUMBER = /^(\d+\.?\d*|\.\d+)/;

/**
 * @param {string} text
 * @param {Record<string, number>} symbols
 * @returns {number} NaN if it cannot be read.
 */
export function formulaValue(text, symbols) {
  const names = Object.keys(symbols).sort((first, second) => second.length - first.length);
  let rest = text
    .replace(/[−–]/g, "-")
    .replace(/[·×⋅]/g, "*")
    .replaceAll("**", "^")
    .replace(/[²³⁴]/g, (power) => `^${"²³⁴".indexOf(power) + 2}`)
    .replace(/[\s_]/g, "");

  /** @param {string} start */
  function take(start) {
    const isNext = rest.startsWith(start);
    if (isNext) rest = rest.slice(start.length);
    return isNext;
  }

  /** @returns {number} */
  function atom() {
    if (take("sqrt") || take("√")) return Math.sqrt(atom());
    if (take("(")) {
      const inside = sum();
      return take(")") ? inside : Number.NaN;
    }
    const digits = NUMBER.exec(rest)?.[0];
    if (digits && take(digits)) return Number(digits);
    const name = names.find((each) => take(each.replaceAll("_", "")));
    if (name !== undefined) return symbols[name];
    rest = "";
    return Number.NaN;
  }

  function power() {
    const base = atom();
    return take("^") ? base ** ((take("-") ? -1 : 1) * atom()) : base;
  }

  /** Factors that stand side by side bind tightly, as in `PL/3EI`. */
  function run() {
    let value = (take("-") ? -1 : 1) * power();
    while (/^[^-+*/)]/.test(rest)) value *= power();
    return value;
  }

  function product() {
    let value = run();
    while (/^[*/]/.test(rest)) {
      if (take("*")) value *= run();
      else if (take("/")) value /= run();
    }
    return value;
  }

  function sum() {
    take("+");
    let value = product();
    while (take("+") || rest.startsWith("-")) value += product();
    return value;
  }

  const value = sum();
  return rest === "" && Number.isFinite(value) ? value : Number.NaN;
}
