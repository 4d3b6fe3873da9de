// Drawing a chain. The answer is the text in the box: picking states only edits its lines, and the
// kernel draws the picture from them.

import { button, element, fill, uniqueName } from "./dom.js";

/** @import { Control } from "./controls.js" */

const INVITATION = "Pick a state to start an arrow, or an arrow to change it.";

export class ChainEditor {
  #picture = element("div", { class: "mm1-picture" });
  #prompt = element("span", { class: "mm1-echo", "aria-live": "polite" });
  #rate = element("input", { type: "text", id: uniqueName(), autocomplete: "off" });
  #label = element("label", { for: this.#rate.id });
  #remove = button("Remove arrow", () => this.#finish(null));
  #editor = element("span", { class: "mm1-rate", hidden: "" }, this.#label, this.#rate);
  #from = ""; // the state that is picked
  #to = ""; // and the second, while that arrow's rate is open
  #before = ""; // the rate that it had, which Escape puts back
  #dragged = false; // then the click that ends the drag picks nothing
  #box;

  constructor(/** @type {Control} */ box) {
    this.#box = box;
    this.#editor.append(
      button("Done", () => this.#finish(this.#rate.value)),
      this.#remove,
    );
    const tools = element("div", { class: "mm1-box mm1-tools" }, this.#prompt, this.#editor);
    this.element = element("div", {}, this.#picture, tools, box.element);
    this.#listen();
  }

  get text() {
    return this.#box.text;
  }

  set text(text) {
    this.#box.text = text;
  }

  /** Show the kernel's drawing, and make buttons of its states. */
  show(/** @type {View} */ view) {
    const focused =
      this.#picture.contains(document.activeElement) && stateAt(document.activeElement);
    fill(this.#picture, view.picture);
    for (const state of this.#states()) {
      state.setAttribute("role", "button");
      state.setAttribute("tabindex", "0");
      state.setAttribute("aria-label", `State ${state.dataset.state}`);
      if (state.dataset.state === focused) state.focus({ preventScroll: true });
    }
    this.#select(this.#from, this.#to);
  }

  #listen() {
    const picture = this.#picture;
    picture.addEventListener("click", ({ target }) => {
      const arrow = /** @type {Foreign} */ (target).closest("[data-from]")?.dataset;
      if (this.#dragged) return;
      if (arrow) this.#open(arrow.from, arrow.to);
      else this.#pick(stateAt(target));
    });
    picture.addEventListener("keydown", (event) => {
      if (!["Enter", " "].includes(event.key)) return;
      takeKey(event);
      this.#pick(stateAt(event.target));
    });
    let start = "";
    picture.addEventListener("pointerdown", ({ target }) => (start = stateAt(target)));
    picture.addEventListener("pointerup", ({ clientX, clientY }) => {
      const end = stateAt(document.elementFromPoint(clientX, clientY));
      this.#dragged = Boolean(start && end && start !== end);
      if (this.#dragged) this.#open(start, end);
      setTimeout(() => ([start, this.#dragged] = ["", false]));
    });
    this.#rate.addEventListener("input", () => this.#write(this.#rate.value));
    this.#rate.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      if (!event.ctrlKey && !event.metaKey) takeKey(event); // with those, it goes on to check
      this.#finish(this.#rate.value);
    });
    this.element.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || !this.#from) return;
      takeKey(event);
      if (this.#to) this.#finish(this.#before);
      else this.#select("", "");
    });
    this.#box.element.addEventListener("focusin", () => this.#select("", ""));
  }

  /** The first state picked starts an arrow, and the second ends it. The same one again cancels. */
  #pick(/** @type {string} */ state) {
    if (!state || this.#to || !this.#from) this.#select(state, "");
    else if (state === this.#from) this.#select("", "");
    else this.#open(this.#from, state);
  }

  #open(/** @type {string} */ from, /** @type {string} */ to) {
    this.#select(from, to);
    this.#rate.value = this.text.match(linePattern(from, to))?.groups?.rate.trim() ?? "";
    this.#before = this.#rate.value;
    this.#write(this.#rate.value);
    this.#rate.focus();
    this.#rate.select();
  }

  /** An arrow that is left with no rate is removed. */
  #finish(/** @type {string | null} */ rate) {
    const from = this.#from;
    this.#write(rate?.trim() || null);
    this.#select("", "");
    this.#states()
      .find((state) => state.dataset.state === from)
      ?.focus();
  }

  /** Give the open arrow's line this rate, or with null, take the line out. */
  #write(/** @type {string | null} */ rate) {
    const [old, pattern] = [this.text, linePattern(this.#from, this.#to)];
    const line = rate === null ? "" : `${this.#from} -> ${this.#to}: ${rate}`;
    const lines = pattern.test(old) ? old.replace(pattern, () => line) : `${old}\n${line}`;
    this.text = lines.replace(/^\s+|\n+(?=\n|$)/g, "");
    if (this.text !== old) this.element.dispatchEvent(new Event("input", { bubbles: true }));
  }

  #select(/** @type {string} */ from, /** @type {string} */ to) {
    [this.#from, this.#to] = [from, to];
    for (const state of this.#states()) {
      state.setAttribute("aria-pressed", `${[from, to].includes(state.dataset.state ?? "")}`);
    }
    const next = from ? `From ${from}. Now pick the state that the arrow enters.` : INVITATION;
    const prompt = to ? "" : next;
    if (this.#prompt.textContent !== prompt) this.#prompt.textContent = prompt;
    this.#label.textContent = `Rate from ${from} to ${to}`;
    this.#editor.hidden = !to;
  }

  /** @returns {SVGElement[]} */
  #states() {
    return [.../** @type {Foreign} */ (this.#picture).querySelectorAll("[data-state]")];
  }
}

/** @returns {string} The name of the state that an element is part of, or "". */
function stateAt(/** @type {Foreign} */ target) {
  return target?.closest("[data-state]")?.dataset.state ?? "";
}

function takeKey(/** @type {KeyboardEvent} */ event) {
  event.preventDefault();
  event.stopPropagation();
}

/** Find an arrow among the lines. One that is spelled oddly is missed, and then reported twice. */
function linePattern(/** @type {string} */ from, /** @type {string} */ to) {
  const [start, end] = [from, to].map((it) => it.replace(/[^\w ]/g, (sign) => `\\${sign}`));
  const arrow = String.raw`${start} *(?:[-=]+>|→|to) *${end}(?!\w)[ :=]*`;
  const rate = String.raw`(?<rate>(?:(?!, *\w+ *(?:[-=]+>|→))[^;\n])*)`;
  return new RegExp(String.raw`(?<=(?:^|[;,]) *)(?:from )?${arrow}${rate}`, "im");
}
