// Keeps work on this device until the server has it. A frame may be denied storage, and then the
// history entry serves: it too outlasts a reload.

export function recall(key) {
  try {
    const text = localStorage.getItem(key);
    if (text !== null) return JSON.parse(text);
  } catch {
    // Look in the history entry instead.
  }
  return history.state?.kept?.[key] ?? null;
}

/** A value of null forgets the key. */
export function keep(key, value) {
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
    if (!history.state?.kept?.[key]) return;
  } catch {
    // Write to the history entry instead.
  }
  history.replaceState({ ...history.state, kept: { ...history.state?.kept, [key]: value } }, "");
}
