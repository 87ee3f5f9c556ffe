import { causes, json } from "../api.js";
import { button, html, notices, segmented } from "../dom.js";
import { badge } from "../views/facts.js";
import { targetFields, usualStrength } from "./fields.js";
import { Row } from "./rows.js";
/** @import {Draft, Notice} from "../types.js" */

const TYPING_MS = 300;

/** JSON with each list of numbers on one line. @param {Draft} draft */
const pretty = (draft) =>
  JSON.stringify(draft, null, 2).replace(/\[\n[^[\]{}"]*\]/g, (list) => list.replace(/\s+/g, "").replaceAll(",", ", "));

/** A scenario as a form or as text. */
export class Editor {
  /** @type {Row[]} */
  rows = [];
  /** Whether the text holds changes that the draft lacks, as it does while it is YAML or broken. */
  textAhead = false;
  timer = 0;

  /**
   * @param {{title: string, groups: (draft: Draft) => import("./fields.js").Group[], targets: boolean}} layout
   * @param {Draft} draft @param {() => void} onchange
   */
  constructor(layout, draft, onchange) {
    this.layout = layout;
    this.draft = draft;
    this.onchange = onchange;
    this.form = html("div");
    this.errors = html("div", { role: "alert" });
    this.area = html("textarea", {
      hidden: true, spellcheck: "false", wrap: "off", "aria-label": `${layout.title} as JSON or YAML`,
      oninput: () => this.takeText(),
    });
    this.element = html("section", { class: "card editor" },
      html("header", {}, html("h2", {}, layout.title),
        segmented("Edit as", ["Form", "Text"], (index) => this.edit(index === 1))),
      this.errors, this.form, this.area);
    this.load(draft);
  }

  get text() {
    return this.textAhead ? this.area.value : JSON.stringify(this.draft);
  }

  /** @param {Draft} draft */
  load(draft) {
    this.draft = draft;
    this.textAhead = false;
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

  /** Takes the server's reading of text that the page cannot read itself. @param {Draft} scenario */
  understood(scenario) {
    if (this.textAhead) {
      this.draft = structuredClone(scenario);
      this.build();
    }
  }

  /** @param {Notice[]} errors */
  showErrors(errors) {
    const others = this.rows.reduce((rest, row) => row.claim(rest), errors);
    this.errors.replaceChildren(...notices(this.area.hidden ? others : errors, "error"));
    this.area.ariaInvalid = String(errors.length > 0);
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
    this.onchange();
  }

  takeText() {
    try {
      const draft = JSON.parse(this.area.value);
      if (draft?.constructor === Object) {
        this.draft = draft;
        this.build();
      }
    } catch {
      // The server says what is wrong with it, or reads it as YAML.
    }
    this.textAhead = true;
    this.soon();
  }

  soon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onchange, TYPING_MS);
  }

  build() {
    this.rows = [];
    const groups = this.layout.groups(this.draft).map(({ title, fields, folded }) =>
      html("details", { open: !folded }, html("summary", {}, title), ...this.addRows(fields)));
    this.form.replaceChildren(...(this.layout.targets ? [this.targets()] : []), ...groups);
  }

  /** @param {import("./fields.js").Field[]} fields */
  addRows(fields) {
    const rows = fields.map((field) => new Row(field, () => this.draft, () => {
      this.textAhead = false;
      this.soon();
    }));
    this.rows.push(...rows);
    return rows.map((row) => row.element);
  }

  targets() {
    /** @type {Draft[]} */
    const targets = Array.isArray(this.draft.targets) ? this.draft.targets : [];
    /** @param {Draft[]} changed */
    const replace = (changed) => {
      this.load({ ...this.draft, targets: changed });
      /** @type {HTMLElement} */ (this.form.querySelector(".add")).focus();
      this.onchange();
    };
    // The golden angle keeps each new target clear of those before it.
    const [x, z] = [3 * Math.sin(2.4 * targets.length), 4.5 + Math.cos(2.4 * targets.length)];
    const added = { position: [Number(x.toFixed(1)), 0, Number(z.toFixed(1))], ...usualStrength(this.draft) };
    return html("details", { open: true }, html("summary", {}, "Targets"),
      ...targets.map((_, index) =>
        html("div", { class: "target", role: "group", "aria-label": `Target ${index + 1}` },
          html("header", {}, badge(index, `Target ${index + 1}`),
            button("Remove", () => replace(targets.filter((_, other) => other !== index)),
              { class: "quiet", disabled: targets.length === 1, "aria-label": `Remove target ${index + 1}` })),
          ...this.addRows(targetFields(index, this.draft)))),
      button("Add a target", () => replace([...targets, added]), { class: "add" }));
  }
}
