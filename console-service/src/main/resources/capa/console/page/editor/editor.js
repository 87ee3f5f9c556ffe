import { causes, json } from "../api.js";
import { button, html, notices, segmented } from "../dom.js";
import { counted } from "../format.js";
import { seriesColour } from "../plots/colours.js";
import { isObject, listOf } from "./draft.js";
import { panel } from "./panel.js";
import { Row } from "./rows.js";
/** @import {Draft, Notice} from "../types.js" */
/** @import {Field} from "./rows.js" */

/**
 * @typedef {object} List Targets or users, of which the form shows one at a time.
 * @property {"targets" | "users"} key
 * @property {string} noun
 * @property {number[]} counts the least and the most
 * @property {(index: number) => Field[]} fields
 * @property {() => Draft} added
 * @property {string} [obstacle] why none can be added
 *
 * @typedef {{title: string, summary?: string, note?: string, fields?: Field[], list?: List, folded?: boolean}} Group
 * @typedef {(draft: Draft, resolved: () => Draft | undefined) => Group[]} Layout
 *   `resolved` gives the server's last reading of the draft, in SI units.
 */

const TYPING_MS = 300;

/** JSON with each list of numbers on one line. @param {Draft} draft */
const pretty = (draft) =>
  JSON.stringify(draft, null, 2).replace(/\[\n[^[\]{}"]*\]/g, (list) => list.replace(/\s+/g, "").replaceAll(",", ", "));

/** A scenario as a form or as text. */
export class Editor {
  /** @type {Row[]} */
  rows = [];
  /** @type {Notice[]} */
  faults = [];
  /** @type {Draft | undefined} */
  resolved;
  /** @type {Map<string, HTMLDetailsElement>} */
  sections = new Map();
  selected = { targets: 0, users: 0 };
  /** Whether the text holds changes that the draft lacks, as it does while it is YAML or broken. */
  textAhead = false;
  timer = 0;
  /** @type {(key: "targets" | "users") => void} */
  onselect = () => {};

  /** @param {string} title @param {Layout} layout @param {Draft} draft @param {(field: string) => void} onchange */
  constructor(title, layout, draft, onchange) {
    this.layout = layout;
    this.draft = draft;
    this.onchange = onchange;
    this.form = html("div");
    this.errors = html("div", { role: "alert" });
    /** @type {HTMLTextAreaElement} */
    this.area = html("textarea", {
      hidden: true, spellcheck: "false", wrap: "off", "aria-label": `${title} as JSON or YAML`,
      "data-help": "JSON or YAML, with any field of a scenario file.", oninput: () => this.takeText(this.area.value),
    });
    this.element = panel(title, segmented("Edit as", ["Form", "Text"], (index) => this.edit(index === 1)),
      this.errors, this.form, this.area);
    this.load(draft);
  }

  get text() {
    return this.textAhead ? this.area.value : JSON.stringify(this.draft);
  }

  /** @param {Draft} draft */
  load(draft) {
    this.cancel();
    this.draft = draft;
    this.textAhead = false;
    this.faults = [];
    this.area.value = pretty(draft);
    this.build();
  }

  /** Applies a change that was made elsewhere. @param {(draft: Draft) => void} change */
  update(change) {
    change(this.draft);
    this.textAhead = false;
    this.area.value = pretty(this.draft);
    this.rows.forEach((row) => row.read());
  }

  /** Takes the server's reading, which becomes the draft if the page cannot read the text itself. @param {Draft} scenario */
  understood(scenario) {
    this.resolved = scenario;
    if (this.textAhead && !this.readText()) {
      this.draft = structuredClone(scenario);
      this.build();
    }
  }

  /** @param {Notice[]} errors */
  showErrors(errors) {
    this.faults = errors;
    const others = this.rows.reduce((rest, row) => row.claim(rest), errors);
    this.errors.replaceChildren(...notices(this.area.hidden ? others : errors, "error"));
    this.area.ariaInvalid = String(errors.length > 0);
    this.form.querySelectorAll("[data-item]").forEach((chip) =>
      chip.classList.toggle("faulty", errors.some(({ field }) => field.startsWith(`${chip.getAttribute("data-item")}`))));
  }

  /** @param {"targets" | "users"} key @param {number} index */
  select(key, index) {
    if (this.selected[key] !== index) {
      this.selected[key] = index;
      this.build();
    }
    this.form.querySelector(`[data-item^="${key}"]`)?.closest("details")?.setAttribute("open", "");
    this.onselect(key);
  }

  /** @param {boolean} asText */
  async edit(asText) {
    this.form.hidden = asText;
    this.area.hidden = !asText;
    if (!this.textAhead) {
      this.area.value = pretty(this.draft);
    } else if (!asText) {
      await json("/api/checks", { method: "POST", body: this.text })
        .then(({ scenario }) => this.understood(scenario), causes);
    }
    this.showErrors(this.faults);
  }

  /** @returns {Draft | undefined} nothing for YAML or broken JSON, which the server reads or refuses */
  readText() {
    try {
      const draft = JSON.parse(this.area.value);
      return isObject(draft) ? draft : undefined;
    } catch {
      return undefined;
    }
  }

  /** @param {string} text */
  takeText(text) {
    if (this.area.value !== text) {
      this.area.value = text;
    }
    this.draft = this.readText() ?? this.draft;
    this.textAhead = true;
    this.build();
    this.soon("text");
  }

  /** @param {string} field */
  soon(field) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(field), TYPING_MS);
  }

  /** Passes on what has been typed without waiting for more. */
  flush(field = "") {
    if (this.timer !== 0) {
      this.cancel();
      this.onchange(field);
    }
  }

  cancel() {
    clearTimeout(this.timer);
    this.timer = 0;
  }

  groups() {
    return this.layout(this.draft, () => this.resolved);
  }

  build() {
    const focused = this.form.contains(document.activeElement) && document.activeElement?.getAttribute("name");
    // A scenario may give one target without its list.
    if (isObject(this.draft.targets)) {
      this.draft.targets = [this.draft.targets];
    }
    this.rows = [];
    this.form.replaceChildren(...this.groups().map(({ title, note, fields = [], list, folded }) => {
      const section = html("details", { open: this.sections.get(title)?.open ?? !folded, "data-group": title },
        html("summary", {}, title, html("span", { class: "hint" })), note && html("p", { class: "hint" }, note),
        ...(list ? this.items(list) : []), ...this.addRows(fields));
      this.sections.set(title, section);
      return section;
    }));
    this.summarise();
    this.showErrors(this.faults);
    if (focused) {
      /** @type {HTMLElement | null} */ (this.form.querySelector(`[name="${focused}"]`))?.focus({ preventScroll: true });
    }
  }

  /** A folded group still says what it holds. */
  summarise() {
    for (const { title, summary = "", list } of this.groups()) {
      const count = list ? listOf(this.draft, list.key).length : 0;
      this.sections.get(title)?.querySelector("summary .hint")
        ?.replaceChildren(!list ? summary : count === 0 ? "none" : counted(count, list.noun));
    }
  }

  /** @param {Field[]} fields */
  addRows(fields) {
    const rows = fields.map((field) => new Row(field, () => this.draft, () => {
      this.textAhead = false;
      if (field.choices) {
        this.load(this.draft);
        this.onchange("");
      } else {
        this.summarise();
        this.soon(field.path);
      }
    }));
    this.rows.push(...rows);
    return rows.map((row) => row.element);
  }

  /** @param {List} list */
  items({ key, noun, counts: [least, most], fields, added, obstacle }) {
    const items = listOf(this.draft, key);
    const selected = (this.selected[key] = Math.max(0, Math.min(this.selected[key], items.length - 1)));
    /** @param {Draft[]} changed @param {number} index */
    const replace = (changed, index) => {
      this.selected[key] = index;
      this.load({ ...this.draft, [key]: changed.length > 0 ? changed : undefined });
      this.onchange("");
    };
    const chips = items.slice(0, most).map((_, index) => {
      const chip = button(`${key === "users" ? "U" : ""}${index + 1}`, () => this.select(key, index), {
        class: `chip ${noun}`, name: `${key}[${index}]`, "data-item": `${key}[${index}]`,
        "aria-label": `Edit ${noun} ${index + 1}`, "aria-pressed": String(index === selected),
      });
      chip.style.setProperty("--colour", key === "users" ? "var(--ink)" : seriesColour(index));
      return chip;
    });
    const rows = items.length > 0 ? this.addRows(fields(selected)) : [];
    return [
      html("div", { class: "chips" }, ...chips), ...rows,
      obstacle && html("p", { class: "hint" }, obstacle),
      html("div", { class: "actions" },
        button(`Add a ${noun}`, () => replace([...items, added()], items.length),
          { class: "add", name: `add-${noun}`, disabled: Boolean(obstacle) || items.length >= most }),
        items.length > least && button(`Remove ${noun} ${selected + 1}`,
          () => replace(items.filter((_, other) => other !== selected), selected), { name: `remove-${noun}` })),
    ];
  }
}
