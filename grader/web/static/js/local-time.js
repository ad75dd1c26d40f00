// Shows a moment in the reader's own time zone. The server writes UTC, for when scripts are off.

const DAY = 86_400_000;

function describe(moment, withZone) {
  const farOff = Math.abs(moment - Date.now()) > 300 * DAY;
  return moment.toLocaleString(undefined, {
    weekday: farOff ? undefined : "short",
    year: farOff ? "numeric" : undefined,
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
    timeZoneName: withZone ? "short" : undefined,
  });
}

customElements.define(
  "local-time",
  class extends HTMLElement {
    connectedCallback() {
      const time = this.querySelector("time");
      const moment = new Date(time.dateTime);
      time.textContent = describe(moment, this.hasAttribute("zone"));
      time.title = moment.toLocaleString(undefined, { dateStyle: "full", timeStyle: "long" });
    }
  },
);
