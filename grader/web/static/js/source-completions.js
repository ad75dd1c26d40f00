// @ts-check
// The keys, words, functions and names that fit where the author is typing.

import { placeAfter } from "./source-place.js";

/**
 * @typedef {object} Outline What the schema allows at a place; see web/completions.py.
 * @property {string} [about]
 * @property {Record<string, Outline>} [keys]
 * @property {Outline} [named]
 * @property {Outline} [items]
 * @property {string[]} [words]
 * @property {boolean} [formula]
 * @property {boolean} [results]
 *
 * @typedef {{ name: string, example: string, about: string }} Callable
 * @typedef {{ outline: Outline, results: Callable[], functions: Callable[], sides: string[] }} Table
 *
 * @typedef {object} Offer
 * @property {string} word
 * @property {string} insert
 * @property {string} [shown]
 * @property {string} [about]
 * @property {number} [back] how far before the end of `insert` the cursor is left
 * @property {boolean} [leadsOn] whether to offer what follows at once
 */

/**
 * @param {Table} table
 * @param {string} text
 * @param {number} cursor
 * @returns {{ typed: string, offers: Offer[] }} the offers, best first, to replace `typed`
 */
export function offersAt(table, text, cursor) {
  const before = text.slice(0, cursor);
  const line = before.slice(before.lastIndexOf("\n") + 1).slice(-1000);
  const { path, takesKey } = placeAfter(before);
  /** @type {Outline} */
  let outline = table.outline;
  for (const part of path) {
    const keys = outline.keys ?? {};
    const inner = part === 0 ? outline.items : Object.hasOwn(keys, part) && keys[part];
    outline = inner || (part !== 0 && outline.named) || {};
  }
  const isKey = takesKey && Boolean(outline.keys);
  const word = isKey || outline.words ? /\p{L}[\p{L}\d_-]*$/u : /\p{L}[\p{L}\d_]*$/u;
  const typed = word.exec(line)?.[0] ?? "";
  const lead = line.slice(0, line.length - typed.length);
  const isUnit = /(?<![\p{L}_\d])\d+\.? *(?:[\p{L}^\d]+[*/])*$/u.test(lead);
  if (/(^|\s)#/.test(line) || isUnit) return { typed, offers: [] };

  /** @type {Offer[]} */
  let offers = (outline.words ?? []).map((each) => ({ word: each, insert: each }));
  if (isKey) offers = keyOffers(outline, /^[\p{L}\d_-]*:/u.test(text.slice(cursor, cursor + 60)));
  else if (outline.formula) {
    offers = nameOffers(text);
    const sides = /\([^()]*, *$/.test(lead) ? table.sides : [];
    offers.push(...sides.map((side) => ({ word: side, insert: side })));
    const callables = [...(outline.results ? table.results : []), ...table.functions];
    offers.push(...callables.map((each) => callOffer(each, text[cursor] === "(")));
  }
  return { typed, offers: matching(offers, typed) };
}

/**
 * @param {Outline} outline
 * @param {boolean} hasColon
 * @returns {Offer[]}
 */
function keyOffers(outline, hasColon) {
  return Object.entries(outline.keys ?? {}).map(([key, inner]) => ({
    word: key,
    insert: hasColon ? key : `${key}: `,
    about: inner.about,
    leadsOn: !hasColon && Boolean(inner.words),
  }));
}

/**
 * The parameters, `let`s and points that the template declares.
 * @param {string} text
 * @returns {Offer[]}
 */
function nameOffers(text) {
  /** @type {Map<string, Offer>} */
  const offers = new Map();
  for (const path of placeAfter(text).keys) {
    const word = String(path.at(-1));
    const isValue = path.length === 2 && (path[0] === "parameters" || path[0] === "let");
    if (isValue || path.at(-2) === "points") {
      offers.set(word, { word, insert: word, about: isValue ? "value" : "point" });
    }
  }
  return [...offers.values()];
}

/**
 * @param {Callable} callable
 * @param {boolean} hasBracket
 * @returns {Offer}
 */
function callOffer({ name, example, about }, hasBracket) {
  const offer = { word: name, shown: `${name}(${example})`, about };
  if (hasBracket) return { ...offer, insert: name };
  return { ...offer, insert: `${name}()`, back: example ? 1 : 0 };
}

/**
 * Those that start as typed, and then those with such a word in their name or description.
 * @param {Offer[]} offers
 * @param {string} typed
 */
function matching(offers, typed) {
  const starting = offers.filter((offer) => offer.word.startsWith(typed));
  if (typed.length < 3) return starting;
  /** @param {Offer} offer */
  const mentions = (offer) =>
    [offer.word, ...`${offer.word} ${offer.about ?? ""}`.split(/[\s_-]/)].some((word) =>
      word.toLowerCase().startsWith(typed.toLowerCase()),
    );
  return [...new Set([...starting, ...offers.filter(mentions)])];
}
