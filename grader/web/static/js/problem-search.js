// @ts-check
// Asks the server which problems meet a search, as it is typed.

import { debounce, exchange } from "./connection.js";

/**
 * @param {HTMLInputElement} box
 * @param {string} address
 * @param {(ids: string[] | null, fault?: string) => void} show The best first; null for all.
 */
export function followSearch(box, address, show) {
  const ask = async () => {
    const search = box.value;
    if (!search.trim()) return show(null);
    try {
      const reply = await exchange(`${address}?${new URLSearchParams({ search })}`);
      if (search === box.value) show(reply.ids);
    } catch {
      if (search === box.value) show(null, "The search failed. Press Enter to try again.");
    }
  };
  box.addEventListener("input", debounce(150, ask));
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    ask();
  });
  if (box.value) ask();
}
