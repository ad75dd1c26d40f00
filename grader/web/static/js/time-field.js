// A date and time, typed in the reader's own time zone and sent as an exact moment.
// With scripts off the field stays in UTC, as its note says.

function localText(moment) {
  const shifted = new Date(moment - moment.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 16);
}

customElements.define(
  "time-field",
  class extends HTMLElement {
    connectedCallback() {
      const shown = this.querySelector("input");
      const sent = Object.assign(document.createElement("input"), {
        type: "hidden",
        name: shown.name,
        value: this.getAttribute("moment"),
      });
      const moment = new Date(sent.value);
      shown.removeAttribute("name");
      shown.value = isNaN(moment) ? "" : localText(moment);
      shown.addEventListener("input", () => {
        const typed = new Date(shown.value);
        sent.value = isNaN(typed) ? shown.value : typed.toISOString();
      });
      this.append(sent);
      const zone = Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll("_", " ");
      for (const note of document.querySelectorAll("[data-zone]")) note.textContent = zone;
    }
  },
);
