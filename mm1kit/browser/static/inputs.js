// The browser's own sliders, menus and buttons, standing for those of ipywidgets.

import { button, element, uniqueName, update, write } from "./dom.js";

/**
 * ipywidgets keeps one change on its way to the kernel and merges the rest, so none pile up.
 * @param {Foreign} control The model of a slider, a dropdown or a button.
 * @param {() => void} before Called before each message to the kernel.
 * @param {AbortSignal} signal
 */
export function inputFor(control, before, signal) {
  const set = (/** @type {string} */ name, /** @type {number} */ value) => {
    before();
    control.set(name, value);
    control.save_changes();
  };
  const press = () => {
    before();
    control.send({ event: "click" }, {});
  };
  const kind = control.get("_model_name");
  const { root, field, show } =
    kind === "ButtonModel"
      ? buttonInput(control, press)
      : (kind === "DropdownModel" ? menuInput : sliderInput)(control, set);
  field.dataset.control = control.model_id;
  const refresh = () => {
    field.disabled = control.get("disabled");
    show();
  };
  refresh();
  control.on("change", refresh);
  signal.addEventListener("abort", () => control.off("change", refresh));
  return root;
}

/** @typedef {(name: string, value: number) => void} Setter */

function buttonInput(/** @type {Foreign} */ control, /** @type {() => void} */ press) {
  const field = button("", press);
  return { root: field, field, show: () => write(field, control.get("description")) };
}

function menuInput(/** @type {Foreign} */ control, /** @type {Setter} */ set) {
  const field = element("select");
  field.addEventListener("input", () => set("index", field.selectedIndex));
  const { root, label } = labelled(field);
  let listed = "";
  const show = () => {
    /** @type {string[]} */
    const names = control.get("_options_labels");
    if (listed !== `${names}`) field.replaceChildren(...names.map((name) => new Option(name)));
    listed = `${names}`;
    field.selectedIndex = control.get("index") ?? -1;
    write(label, control.get("description") || "choice");
  };
  return { root, field, show };
}

function sliderInput(/** @type {Foreign} */ control, /** @type {Setter} */ set) {
  const field = element("input", { type: "range" });
  const box = element("input", { type: "number", tabindex: "-1", "aria-label": "Exact value" });
  const { root, label } = labelled(field, box);
  const show = () => {
    const [min, max, step, value] = ["min", "max", "step", "value"].map((it) => control.get(it));
    for (const input of [field, box]) {
      update(input, { min, max, step: step ?? "any" }).value = `${+value.toPrecision(12)}`;
    }
    box.disabled = field.disabled;
    write(label, control.get("description") || "value");
  };
  field.addEventListener("input", () => set("value", field.valueAsNumber));
  box.addEventListener("change", () => {
    if (box.value) field.value = box.value; // which rounds it to a step within the limits
    set("value", field.valueAsNumber);
    show();
  });
  return { root, field, show };
}

function labelled(/** @type {HTMLElement} */ field, /** @type {HTMLElement[]} */ ...others) {
  field.id = uniqueName();
  const label = element("label", { for: field.id });
  return { root: element("div", { class: "mm1-input" }, label, field, ...others), label };
}
