import { html } from "../dom.js";
/** @import {Draft, Notice} from "../types.js" */
/** @import {Field} from "./fields.js" */

let rowCount = 0;

/** @param {string} path */
const keys = (path) => path.split(/[.[\]]+/).filter((key) => key !== "");

/** @param {Draft} draft @param {string} path @returns {any} */
const get = (draft, path) => keys(path).reduce((value, key) => value?.[key], draft);

/** Sets a value, or with undefined removes it. @param {Draft} draft @param {string} path @param {unknown} value */
function set(draft, path, value) {
  const steps = keys(path);
  const last = /** @type {string} */ (steps.pop());
  const parent = steps.reduce((object, key) => (object[key] = Object(object[key] ?? {})), draft);
  if (value === undefined) {
    delete parent[last];
  } else {
    parent[last] = value;
  }
}

/** Anything but a plain number stays text, for the server to read as a quantity or refuse. @param {string} text */
function typed(text) {
  const number = Number(text.replace("−", "-"));
  return text.trim() === "" ? undefined : Number.isFinite(number) ? number : text;
}

/** @param {unknown} value */
function shown(value) {
  if (typeof value === "number" && Math.abs(value) >= 1e6 && value % 1000 === 0) {
    return value.toExponential().replace("+", "");
  }
  return typeof value === "object" ? JSON.stringify(value) : String(value ?? "");
}

/** One field of a scenario: its label, its inputs and its error. */
export class Row {
  /** @param {Field} field @param {() => Draft} draft @param {() => void} onchange */
  constructor(field, draft, onchange) {
    const id = `field-${rowCount++}`;
    this.field = field;
    this.draft = draft;
    this.error = html("p", { class: "error", id: `${id}-error`, hidden: true, role: "alert" });
    this.inputs = (field.parts ?? [""]).map((part, index) => {
      const shared = {
        id: index === 0 && id,
        name: part === "" ? field.path : `${field.path}[${index}]`,
        "aria-label": part !== "" && `${field.label} ${part}`,
        "aria-describedby": this.error.id,
        oninput: () => {
          this.write();
          onchange();
        },
      };
      return field.choices
        ? html("select", shared, new Option(field.usual, ""),
          ...field.choices.map((choice) => new Option(field.names?.[choice] ?? choice, choice)))
        : html("input", { ...shared, placeholder: field.usual ?? part, spellcheck: "false", autocomplete: "off" });
    });
    this.element = html("div", { class: "row" },
      html("label", { for: id }, field.label, field.unit && html("span", { class: "unit" }, field.unit)),
      html("div", { class: "inputs" }, ...this.inputs), this.error);
    this.read();
  }

  read() {
    const value = get(this.draft(), this.field.path);
    this.inputs.forEach((input, index) => {
      const part = Array.isArray(value) && this.field.parts ? value[index] : index === 0 ? value : undefined;
      input.value = this.field.choices && part === this.field.usual ? "" : shown(part);
    });
  }

  write() {
    const values = this.inputs.map(({ value }) => (this.field.text ? value || undefined : typed(value)));
    const isList = this.field.parts && values.some((value) => value !== undefined);
    set(this.draft(), this.field.path, isList ? values.map((value) => value ?? "") : values[0]);
  }

  /** Shows the errors that concern this field, and returns the others. @param {Notice[]} errors */
  claim(errors) {
    const { path } = this.field;
    const own = errors.filter(({ field }) => field === path || field.startsWith(`${path}[`));
    this.error.textContent = own.map(({ message }) => message).join("; ");
    this.error.hidden = own.length === 0;
    for (const input of this.inputs) {
      input.ariaInvalid = String(own.some(({ field }) => field === path || field === input.name));
    }
    if (own.length > 0) {
      this.element.closest("details")?.setAttribute("open", "");
    }
    return errors.filter((error) => !own.includes(error));
  }
}
