import { html, inPageTerms } from "../dom.js";

/** Results that say when they are not those of the present settings. The notice floats, so that nothing moves under a pointer. */
export class Results {
  notice = html("p", { hidden: true });

  /** @param {import("../dom.js").Child[]} content */
  constructor(...content) {
    this.element = html("div", { class: "results" }, html("div", { class: "state", role: "status" }, this.notice), ...content);
  }

  /** @param {"busy" | "trailing" | "outdated" | "fresh"} state @param {string} text */
  set(state, text) {
    this.element.dataset.state = state;
    const working = state === "busy" || state === "trailing";
    this.element.ariaBusy = String(working);
    this.notice.className = working ? "loading" : "";
    this.notice.textContent = text;
    this.notice.hidden = text === "";
  }

  busy(text = "Computing…") {
    this.set("busy", text);
  }

  /** Results that follow a drag are always a little behind, and must stay easy to see. */
  trailing() {
    this.set("trailing", "Catching up…");
  }

  fresh() {
    this.set("fresh", "");
  }

  /** @param {string} lead @param {import("../types.js").Notice[]} errors none if the page itself gave up, for newer settings */
  outdated(lead, [cause]) {
    if (cause) {
      this.set("outdated", `${lead}: ${inPageTerms(`${cause.field} ${cause.message}`.trim())}`);
    }
  }
}
