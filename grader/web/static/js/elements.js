// Builds elements. Text is only ever added as text.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function comparable(markup) {
  return Object.assign(document.createElement("template"), { innerHTML: markup }).innerHTML.trim();
}

/** Puts HTML that the server rendered into the elements that it names by id. */
export function showRegions(regions) {
  for (const [id, markup] of Object.entries(regions ?? {})) {
    const region = document.getElementById(id);
    // Rewriting an unchanged region would have a screen reader say it again.
    if (!region || (region.shownMarkup ?? region.innerHTML.trim()) === comparable(markup)) continue;
    const opened = [...region.querySelectorAll("details[id][open]")].map((part) => part.id);
    region.innerHTML = markup;
    region.shownMarkup = comparable(markup);
    for (const part of opened) document.getElementById(part)?.setAttribute("open", "");
  }
  document.dispatchEvent(new Event("regions-shown"));
}
