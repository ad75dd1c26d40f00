// A text area with line numbers, colour and marked lines: a copy of its text is drawn behind it.

import { html } from "./elements.js";

const TOKEN = /(?<comment>(?<=^|\s)#.*)|(?<key>[A-Za-z_][\w.]*(?=:(?:\s|$)))|(?<maths>\$[^$]+\$)|(?<number>(?<![\w^.])\d[\d.]*(?:e[-+]?\d+)?)/g;
const MOST_COLOURED = 40_000;

function coloured(line) {
  const parts = [];
  let end = 0;
  for (const match of line.matchAll(TOKEN)) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name]);
    parts.push(line.slice(end, match.index), html("span", { class: kind }, match[0]));
    end = match.index + match[0].length;
  }
  return [...parts, line.slice(end)];
}

export class SourceBox {
  #marks = new Map();

  constructor(area) {
    this.area = area;
    this.backdrop = html("div", { class: "backdrop", "aria-hidden": "true" });
    area.before(this.backdrop);
    area.parentElement.classList.add("drawn");
    area.addEventListener("input", () => this.draw());
    area.addEventListener("keydown", (event) => this.#keepIndent(event));
    this.draw();
  }

  draw() {
    const text = this.area.value;
    const lines = text.split("\n").map((line, index) => {
      const parts = text.length > MOST_COLOURED ? [line] : coloured(line);
      return html("div", { class: this.#marks.get(index + 1) ?? "" }, ...parts);
    });
    this.backdrop.replaceChildren(...lines);
  }

  mark(findings) {
    const worstLast = findings.toSorted((a, b) => b.severity.localeCompare(a.severity));
    this.#marks = new Map(worstLast.map(({ line, severity }) => [Number(line), severity]));
    this.draw();
  }

  goTo(number) {
    const lines = this.area.value.split("\n");
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
    this.backdrop.children[number - 1]?.scrollIntoView({ block: "center" });
  }

  // Tab is left alone, so that the keyboard can always leave the box.
  #keepIndent(event) {
    if (event.key !== "Enter" || event.isComposing || event.ctrlKey || event.metaKey) return;
    const line = this.area.value.slice(0, this.area.selectionStart).split("\n").at(-1);
    const indent = /^ */.exec(line)[0] + (line.endsWith(":") ? "  " : "");
    // Unlike setRangeText, this can be undone.
    if (document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault();
  }
}
