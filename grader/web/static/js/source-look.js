// @ts-check
// The colours of the template editor. The page's stylesheet does not reach into its shadow root.

import { Decoration, EditorView, MatchDecorator, ViewPlugin } from "../vendor/codemirror.js";

const TOKEN =
  /(?<comment>(?<=^|\s)#.*)|(?<key>[A-Za-z_][\w.]*(?=:(?:\s|$)))|(?<maths>\$[^$]+\$)|(?<number>(?<![\w^.])\d[\d.]*(?:e[-+]?\d+)?)/g;

const tokens = new MatchDecorator({
  regexp: TOKEN,
  /** @param {RegExpExecArray} match */
  decoration: ({ groups = {} }) =>
    Decoration.mark({ class: Object.keys(groups).find((kind) => groups[kind]) }),
});

class Colouring {
  /** @param {unknown} view */
  constructor(view) {
    this.decorations = tokens.createDeco(view);
  }

  /** @param {unknown} change */
  update(change) {
    this.decorations = tokens.updateDeco(change, this.decorations);
  }
}

const OFFERS = ".cm-tooltip.cm-tooltip-autocomplete";

export const look = [
  ViewPlugin.fromClass(Colouring, {
    decorations: (/** @type {Colouring} */ colouring) => colouring.decorations,
  }),
  EditorView.theme({
    "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
    ".cm-scroller": { font: "inherit", overflowX: "visible" },
    ".cm-content": { minHeight: "24rem", padding: "0.75rem 0", caretColor: "var(--ink)" },
    ".cm-gutters": { border: "0", background: "none", color: "var(--muted)" },
    ".cm-lineNumbers .cm-gutterElement": { minWidth: "2.5rem", paddingRight: "0.5rem" },
    ".fault": { background: "var(--bad-wash)", boxShadow: "-3px 0 var(--bad)" },
    ".warning": { background: "var(--warn-wash)", boxShadow: "-3px 0 var(--warn)" },
    ".key": { color: "var(--accent)" },
    ".number": { color: "#8f3f00" },
    ".maths": { color: "#6b37a3" },
    ".comment": { color: "var(--muted)" },
    [OFFERS]: {
      border: "1px solid var(--edge)",
      borderRadius: "0.4rem",
      background: "var(--card)",
      overflow: "hidden",
    },
    [`${OFFERS} > ul`]: {
      maxWidth: "min(34rem, 92vw)",
      maxHeight: "none",
      overflow: "hidden",
      font: "inherit",
    },
    [`${OFFERS} > ul > li`]: { padding: "0.3em 0.6em", lineHeight: "1.5" },
    [`${OFFERS} > ul > li[aria-selected]`]: { background: "var(--accent)", color: "#fff" },
    ".cm-completionDetail": { marginLeft: "1em", font: "0.875em Inter, sans-serif" },
  }),
];
