import { button, html } from "../dom.js";

const INVITATION = "Point at a setting, or select it, for a line of help.";

/** The help of whatever is pointed at or focused. It has one place, so that no field moves. @param {HTMLElement} within */
export function helpLine(within) {
  const line = html("p", { class: "help", "aria-hidden": "true" }, INVITATION);
  for (const type of ["pointerover", "focusin"]) {
    within.addEventListener(type, ({ target }) => {
      line.textContent = /** @type {Element} */ (target).closest("[data-help]")?.getAttribute("data-help") ?? line.textContent;
    });
  }
  return line;
}

/**
 * Settings that stay in sight: beside the results, or on a narrow screen in a sheet below them.
 * @param {string} title @param {import("../dom.js").Child} control @param {import("../dom.js").Child[]} content
 */
export function panel(title, control, ...content) {
  /** @type {HTMLButtonElement} */
  const toggle = button("Edit", () => {
    const open = element.classList.toggle("open");
    toggle.ariaExpanded = String(open);
    toggle.textContent = open ? "Done" : "Edit";
  }, { class: "primary toggle", "aria-expanded": "false" });
  const element = html("section", { class: "card editor panel" },
    html("header", {}, html("h2", {}, title), control, toggle), html("div", { class: "settings" }, ...content));
  element.append(helpLine(element));
  return element;
}
