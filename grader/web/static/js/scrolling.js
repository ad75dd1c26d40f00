// An equation too wide for the screen scrolls, and then the keyboard must be able to reach it.

const MAY_SCROLL = ".solution-equation, .answers dd, .formula, math[display=block]";

export function reachScrollers() {
  const boxes = [...document.querySelectorAll(MAY_SCROLL)];
  const wide = new Set(boxes.filter((box) => box.scrollWidth > box.clientWidth));
  for (const box of boxes) {
    if (wide.has(box)) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}

new ResizeObserver(reachScrollers).observe(document.documentElement);
document.fonts.addEventListener("loadingdone", reachScrollers);
