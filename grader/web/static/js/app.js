// What every page does, and the loading of each custom element that it uses.

import { reachScrollers } from "./scrolling.js";

const ELEMENTS = [
  "answer-form",
  "browser-zone",
  "copy-text",
  "count-down",
  "free-body",
  "lazy-figure",
  "live-filter",
  "live-region",
  "local-time",
  "picture-field",
  "pool-editor",
  "problem-picker",
  "sketch-pad",
  "template-editor",
  "test-clock",
  "tick-list",
  "time-field",
  "working-pad",
];

function wakeContents() {
  reachScrollers();
  for (const name of ELEMENTS) {
    if (document.querySelector(name)) import(`./${name}.js`);
  }
}

function startPage() {
  wakeContents();
  document.querySelector("form[data-send-at-once]")?.requestSubmit();
  document.querySelector("[data-focus]")?.focus();
}

document.addEventListener(
  "submit",
  (event) => {
    const form = event.target;
    if (form.closest("answer-form, template-editor, live-filter")) return;
    const question = event.submitter?.dataset.confirm;
    const doubleClick = event.timeStamp - form.sentAt < 1000;
    if (doubleClick || (question && !confirm(question))) event.preventDefault();
    else form.sentAt = event.timeStamp;
  },
  { capture: true },
);

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-print]")) print();
});

document.addEventListener("regions-shown", wakeContents);
document.addEventListener("page-shown", startPage);
startPage();

const shell = document.getElementById("frame-shell");
if (shell) import("./frame.js").then((frame) => frame.start(shell));
