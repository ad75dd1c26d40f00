// @ts-check
// Offers the browser's time zone in a field that has none yet.

customElements.define(
  "browser-zone",
  class extends HTMLElement {
    connectedCallback() {
      const field = this.querySelector("input") ?? this.querySelector("select");
      if (!field || field.value) return;
      field.value = Intl.DateTimeFormat().resolvedOptions().timeZone;
      // A list that lacks the zone goes back to its prompt.
      if (!field.value) field.value = "";
    }
  },
);
