// @ts-check
// Brings a part of the page up to date in place, so that focus and half-typed text survive.

/**
 * @param {Element} target
 * @param {string} markup rendered by the server
 */
export function morph(target, markup) {
  const template = Object.assign(document.createElement("template"), { innerHTML: markup });
  morphChildren(target, template.content);
}

/** @param {Node} node */
function keyOf(node) {
  return node instanceof Element ? `${node.nodeName}#${node.id}` : node.nodeName;
}

/**
 * @param {Element} old
 * @param {Node} fresh
 */
function morphChildren(old, fresh) {
  let next = old.firstChild;
  for (const wanted of [...fresh.childNodes]) {
    let twin = next;
    // Only an element is looked for further on: passing over one for some text would remove it.
    while (twin && keyOf(twin) !== keyOf(wanted)) {
      twin = wanted instanceof Element && wanted.id ? twin.nextSibling : skipText(twin, wanted);
    }
    if (!twin) {
      old.insertBefore(wanted, next);
      continue;
    }
    while (next && next !== twin) next = removed(next);
    next = twin.nextSibling;
    if (twin instanceof Element && wanted instanceof Element) morphElement(twin, wanted);
    else twin.nodeValue = wanted.nodeValue;
  }
  while (next) next = removed(next);
}

/**
 * @param {ChildNode} node
 * @param {Node} wanted
 */
function skipText(node, wanted) {
  return wanted instanceof Element && !(node instanceof Element) ? node.nextSibling : null;
}

/**
 * @param {ChildNode} node
 * @returns {ChildNode | null} the one after it
 */
function removed(node) {
  const after = node.nextSibling;
  node.remove();
  return after;
}

/**
 * @param {Element} old
 * @param {Element} fresh
 */
function morphElement(old, fresh) {
  const isBox = old instanceof HTMLInputElement || old instanceof HTMLTextAreaElement;
  const typed = isBox && "typing" in old.dataset ? old.value : null;
  const isSelected =
    isBox && old === document.activeElement && old.selectionEnd !== old.selectionStart;
  const before = isBox ? old.value : "";
  const chosen = fresh instanceof HTMLSelectElement ? fresh.value : "";
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && name !== "open" && name !== "data-typing") {
      old.removeAttribute(name);
    }
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  morphChildren(old, fresh);
  if (old instanceof HTMLSelectElement) old.value = chosen;
  if (old instanceof HTMLInputElement && old.type !== "text") old.checked = old.defaultChecked;
  else if (isBox) {
    if (old.value !== (typed ?? old.defaultValue)) old.value = typed ?? old.defaultValue;
    if (isSelected && old.value !== before) old.select();
  }
}
