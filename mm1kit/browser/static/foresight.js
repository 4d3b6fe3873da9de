// Asking the kernel, while the control in focus rests, for the scenes that are one key away.
// That key can then paint at once, and the kernel's own answer only confirms it.

/** @import { Connection } from "./connection.js" */

const REST = 80; // milliseconds without a change, before asking

export class Foresight {
  /** @type {Map<string, string>} Scenes by control and setting. */
  #scenes = new Map();
  #timer = 0;

  /**
   * @param {Connection} connection
   * @param {HTMLElement} inputs Each control in it has its model's id as `data-control`.
   * @param {(scene: string) => void} show
   */
  constructor(connection, inputs, show) {
    this.connection = connection;
    this.inputs = inputs;
    const used = (/** @type {Event} */ { target }) => {
      const field = /** @type {HTMLElement} */ (target);
      const scene = this.#scenes.get(`${field.dataset.control} ${settingOf(field, 0)}`);
      this.renew();
      if (scene) show(scene);
    };
    inputs.addEventListener("focusin", () => this.renew());
    inputs.addEventListener("input", used);
    inputs.addEventListener("click", used);
  }

  /** Forget the scenes, since something has changed, and soon ask again. */
  renew() {
    const scenes = (this.#scenes = new Map());
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ask(scenes), REST);
  }

  async #ask(/** @type {Map<string, string>} */ scenes) {
    const field = this.inputs.querySelector("[data-control]:focus");
    if (!(field instanceof HTMLElement) || !this.connection.view.foreseeable) return;
    const { control } = field.dataset;
    const settings = [...new Set([settingOf(field, -1), settingOf(field, 1)])];
    const request = this.connection.ask("foresee", { control, settings });
    const found = await request.catch(() => []); // a lost kernel is reported by the frame
    settings.forEach((setting, k) => scenes.set(`${control} ${setting}`, found[k]));
  }
}

/** A slider's value or a menu's index, some steps on. A button has one setting: pressed. */
function settingOf(/** @type {HTMLElement} */ field, /** @type {number} */ steps) {
  if (field instanceof HTMLSelectElement) {
    return Math.max(Math.min(field.selectedIndex + steps, field.length - 1), 0);
  }
  if (!(field instanceof HTMLInputElement)) return "pressed";
  const copy = /** @type {HTMLInputElement} */ (field.cloneNode());
  if (steps && copy.step !== "any") copy.stepUp(steps);
  return copy.valueAsNumber;
}
