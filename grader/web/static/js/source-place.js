// @ts-check
// Where a point in a template's text lies. The text is half typed, so a YAML parser cannot say.

/** @typedef {(string | 0)[]} Path The keys that lead to a place; 0 stands for an item of a list. */

/**
 * @typedef {object} Place
 * @property {Path} path
 * @property {boolean} takesKey whether a key could start here
 * @property {Path[]} keys every key on the way there
 */

const LINE = /^( *)(- +)?(?:([^\s:#{}[\],'"][^:#{}[\],]*):(?: +|$))?(.*)$/;
const FLOW_TOKEN = /'[^']*'?|"[^"]*"?|\([^(){}]*\)?|[{}[\],]|[^\s:{}[\],'"(]+(?::(?= |$))?/g;

/**
 * The place at which `text` ends.
 * @param {string} text
 * @returns {Place}
 */
export function placeAfter(text) {
  /** @type {{ column: number, part: string | 0 }[]} */
  let open = [];
  /** @type {Place} */
  const place = { path: [], takesKey: true, keys: [] };
  const lines = text.split("\n");
  for (const [index, line] of lines.entries()) {
    if (index < lines.length - 1 && /^\s*(#|$)/.test(line)) continue;
    const [, indent = "", dash = "", key, rest = ""] = LINE.exec(line) ?? [];
    const column = indent.length;
    // A dash may stand directly below its list's key.
    open = open.filter((up) => up.column < column || (up.column === column && dash && up.part));
    if (dash) open.push({ column, part: 0 });
    if (key) open.push({ column: column + dash.length, part: key });
    place.path = open.map((up) => up.part);
    if (key) place.keys.push(place.path);
    place.takesKey = !key && !/\s/.test(rest);
    if (/^[{[]/.test(rest)) followBrackets(rest, place);
  }
  return place;
}

/**
 * Moves `place` through a value such as `{type: pin, at: A}`.
 * @param {string} value
 * @param {Place} place
 */
function followBrackets(value, place) {
  /** @type {{ path: Path, isList: boolean }[]} */
  const brackets = [];
  for (const [token] of value.matchAll(FLOW_TOKEN)) {
    if (token === "{" || token === "[") brackets.push({ path: place.path, isList: token === "[" });
    if (token === "}" || token === "]") brackets.pop();
    const inner = brackets.at(-1);
    if (!inner || token === "}" || token === "]") {
      place.takesKey = false;
      place.path = inner?.path ?? [];
    } else if ("{[,".includes(token)) {
      place.takesKey = !inner.isList;
      place.path = inner.isList ? [...inner.path, 0] : inner.path;
    } else if (place.takesKey && token.endsWith(":")) {
      place.takesKey = false;
      place.path = [...inner.path, token.slice(0, -1)];
      place.keys.push(place.path);
    }
  }
}
