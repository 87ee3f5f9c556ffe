import { button, html } from "../dom.js";

const COPIED_MS = 2000;

/**
 * The ready scenes, undo and redo, and the link.
 * @param {import("./history.js").SceneHistory} steps @param {import("./ready.js").ReadyScene[]} ready
 * @param {() => boolean} settle records what is still being typed, and tells whether a step may be taken now
 */
export function sceneToolbar(steps, ready, settle) {
  /** @type {HTMLSelectElement} */
  const scenes = html("select", {
    name: "ready", "aria-label": "Ready scenes", "data-help": "Examples to start from. Undo brings your own scene back.",
    onchange() {
      const { draft } = ready[scenes.selectedIndex - 1];
      if (settle()) {
        steps.open(draft);
      }
    },
  }, html("option", { value: "", disabled: true }, "Your own scene"), ...ready.map(({ name, title }) => new Option(title, name)));
  const undo = button("Undo", () => settle() && steps.undo(), { "data-help": "Takes back the last edit or drag: Ctrl+Z." });
  const redo = button("Redo", () => settle() && steps.redo(), { "data-help": "Makes it again: Ctrl+Shift+Z." });
  const copy = button("Copy link", async () => {
    settle();
    // A page that is served over plain HTTP has no clipboard.
    const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
    copy.textContent = copied ? "Copied" : "Copy the address";
    setTimeout(() => (copy.textContent = "Copy link"), COPIED_MS);
  }, { "data-help": "The page’s address holds the whole scene.", "aria-live": "polite" });
  const element = html("div", { class: "scene-tools" }, scenes, undo, redo, copy);

  function update() {
    scenes.value = ready.find(({ draft }) => JSON.stringify(draft) === steps.text)?.name ?? "";
    [undo.disabled, redo.disabled] = [steps.past.length === 0, steps.future.length === 0];
  }

  addEventListener("keydown", (event) => {
    // Text fields keep their own undo.
    const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if ((key === "z" || key === "y") && !typing && !element.closest("main > [hidden]") && settle()) {
      event.preventDefault();
      steps[key === "y" || event.shiftKey ? "redo" : "undo"]();
    }
  });
  steps.addEventListener("change", update);
  update();
  return element;
}
