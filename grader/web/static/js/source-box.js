// @ts-check
// CodeMirror in the place of a text area. The text area, hidden, still holds the text: each edit
// is written to it with an `input` event, and an `input` event from elsewhere is followed.

import {
  acceptCompletion,
  autocompletion,
  Compartment,
  Decoration,
  EditorState,
  EditorView,
  history,
  historyKeymap,
  indentLess,
  indentMore,
  keymap,
  lineNumbers,
  StateEffect,
  StateField,
  standardKeymap,
} from "../vendor/codemirror.js";
import { offersAt } from "./source-completions.js";
import { look } from "./source-look.js";

/** @typedef {import("./source-completions.js").Offer} Offer */
/** @typedef {import("./source-completions.js").Table} Table */

const HELP =
  "Suggestions appear as you type, or with Control+Space. Enter takes one. Tab leaves the editor.";

const setMarks = StateEffect.define();
const marks = StateField.define({
  create: () => Decoration.none,
  /** @type {(marked: any, change: any) => unknown} */
  update: (marked, change) =>
    change.effects.find((/** @type {any} */ effect) => effect.is(setMarks))?.value ??
    marked.map(change.changes),
  provide: (/** @type {unknown} */ field) => EditorView.decorations.from(field),
});

/** @type {Promise<Table | null> | null} */
let table = null;

/** Without it, as when offline, typing goes on with no suggestions, and it is asked for again. */
function loadTable() {
  table ??= fetch(new URL("../completions.json", import.meta.url))
    .then((reply) => reply.json())
    .catch(() => {
      table = null;
      return null;
    });
  return table;
}

/** @param {{ state: any, pos: number, explicit: boolean }} context */
async function complete({ state, pos, explicit }) {
  const known = await loadTable();
  if (!known) return null;
  const text = state.doc.toString();
  const { typed, offers } = offersAt(known, text, pos);
  // Once a word is whole, Enter must start a new line.
  const isWhole = offers.some((offer) => offer.insert === typed);
  const areFewWords = text[pos - 1] === " " && offers.every((o) => o.insert === o.word && !o.about);
  if (!explicit && (isWhole || !(typed || areFewWords))) return null;
  return { from: pos - typed.length, filter: false, options: offers.map(option) };
}

/** @param {Offer} offer */
function option({ word, shown, about, insert, back = 0, leadsOn }) {
  return {
    label: shown ?? word,
    detail: about,
    leadsOn,
    apply: back
      ? /** @type {(view: any, option: unknown, from: number, to: number) => void} */
        (view, _option, from, to) =>
          view.dispatch({
            changes: { from, to, insert },
            selection: { anchor: from + insert.length - back },
            userEvent: "input.complete",
          })
      : insert,
  };
}

/** @param {any} view */
function newLineIndented(view) {
  const { from } = view.state.selection.main;
  const line = view.state.doc.lineAt(from);
  const before = line.text.slice(0, from - line.from);
  // After `- type: force` come more keys of the same item.
  const lead = /^ *(?:- +(?=\w+:))?/.exec(before)?.[0] ?? "";
  const width = lead.length + (/: *[|>]?$/.test(before) ? 2 : 0);
  const change = view.state.replaceSelection(`\n${" ".repeat(width)}`);
  if (!view.state.readOnly) view.dispatch(change, { scrollIntoView: true, userEvent: "input" });
  return true;
}

/**
 * Left to itself, Chromium carries the colour of replaced text over in a `style` attribute, which
 * the Content-Security-Policy refuses.
 * @param {InputEvent} event
 * @param {any} view
 */
function typeOver(event, view) {
  // Only Chromium's shadow roots have this, and its events there name no target range.
  const selected = view.root.getSelection?.();
  const range = selected?.rangeCount ? selected.getRangeAt(0) : null;
  if (event.inputType !== "insertText" || !event.data || !range || range.collapsed) return false;
  if (view.state.readOnly) return true;
  const from = view.posAtDOM(range.startContainer, range.startOffset);
  const to = view.posAtDOM(range.endContainer, range.endOffset);
  const insert = view.state.toText(event.data);
  const selection = { anchor: from + insert.length };
  view.dispatch({ changes: { from, to, insert }, selection, userEvent: "input.type" });
  return true;
}

export class SourceBox {
  #locking = new Compartment();

  /** @param {HTMLTextAreaElement} area */
  constructor(area) {
    this.area = area;
    // The Content-Security-Policy forbids a <style>; in a shadow root CodeMirror needs none.
    const host = document.createElement("div");
    const root = host.attachShadow({ mode: "open" });
    const help = Object.assign(document.createElement("p"), { id: "help", hidden: true });
    help.textContent = HELP;
    root.append(help);
    area.before(host);
    area.hidden = true;
    this.view = new EditorView({ root, parent: root, doc: area.value, extensions: this.#parts() });
    area.addEventListener("input", () => this.#follow());
    new MutationObserver(() => {
      const effects = this.#locking.reconfigure(EditorState.readOnly.of(area.readOnly));
      this.view.dispatch({ effects });
    }).observe(area, { attributeFilter: ["readonly"] });
    loadTable();
  }

  #parts() {
    return [
      look,
      marks,
      lineNumbers(),
      history(),
      EditorView.lineWrapping,
      EditorView.domEventHandlers({ beforeinput: typeOver }),
      EditorState.tabSize.of(2),
      this.#locking.of([]),
      EditorView.contentAttributes.of({
        "aria-label": this.area.getAttribute("aria-label"),
        "aria-describedby": "help",
        tabindex: "0",
      }),
      autocompletion({
        override: [complete],
        icons: false,
        // The list turns pages and does not scroll, since a scroller would need the focus.
        maxRenderedOptions: 7,
        activateOnCompletion: (/** @type {Offer} */ taken) => Boolean(taken.leadsOn),
      }),
      // Tab never indents, so that the keyboard can always leave the box.
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        { key: "Enter", run: newLineIndented },
        { key: "Mod-]", run: indentMore },
        { key: "Mod-[", run: indentLess },
        ...standardKeymap,
        ...historyKeymap,
      ]),
      EditorView.updateListener.of((/** @type {{ docChanged: boolean }} */ update) => {
        if (update.docChanged) this.#write();
      }),
    ];
  }

  #write() {
    const text = this.view.state.doc.toString();
    if (text === this.area.value) return;
    this.area.value = text;
    this.area.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /** Changes only the stretch that differs, so that the cursor and the marks stay put. */
  #follow() {
    const [old, text] = [this.view.state.doc.toString(), this.area.value];
    if (old === text) return;
    const most = Math.min(old.length, text.length);
    let from = 0;
    while (from < most && old[from] === text[from]) from += 1;
    let tail = 0;
    while (tail < most - from && old.at(-1 - tail) === text.at(-1 - tail)) tail += 1;
    const insert = text.slice(from, text.length - tail);
    this.view.dispatch({ changes: { from, to: old.length - tail, insert } });
  }

  /** @param {number} number */
  #line(number) {
    const { doc } = this.view.state;
    return doc.line(Math.min(Math.max(number || 1, 1), doc.lines));
  }

  /** @param {{ line: string, severity: string }[]} findings */
  mark(findings) {
    const worstLast = [...findings].sort((a, b) => b.severity.localeCompare(a.severity));
    const byStart = new Map(worstLast.map((f) => [this.#line(Number(f.line)).from, f.severity]));
    const lines = [...byStart].map(([at, kind]) => Decoration.line({ class: kind }).range(at));
    this.view.dispatch({ effects: setMarks.of(Decoration.set(lines, true)) });
  }

  /** @param {number} number */
  goTo(number) {
    const { from, to } = this.#line(number);
    const effects = EditorView.scrollIntoView(from, { y: "center" });
    this.view.dispatch({ selection: { anchor: from, head: to }, effects });
    this.view.focus();
  }
}
