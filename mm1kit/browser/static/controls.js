// The places where an answer is entered. Each has an `element`, and a `text` to get and set.

import { ChainEditor } from "./chain.js";
import { element, fill, uniqueName } from "./dom.js";

const TICKING = "Tick each point that you made. To solve this, add to your answer until all hold.";

/** @typedef {{element: HTMLElement, text: string, show?: (view: View) => void}} Control */

/** @returns {Control} */
export function controlFor(/** @type {View} */ view) {
  if (view.control === "options") return radioButtons(view.texts.options);
  if (view.control === "diagram") return new ChainEditor(textBox(true, false));
  return view.control === "cell" ? lastFunction() : textBox(view.control === "text");
}

function textBox(/** @type {boolean} */ manyLines, forProse = manyLines) {
  const typing = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
  const box = manyLines
    ? element("textarea", { rows: "5", ...(forProse ? {} : typing) })
    : element("input", { type: "text", ...typing });
  box.id = uniqueName();
  const label = element("label", { for: box.id }, "Your answer");
  return {
    element: element("div", { class: "mm1-box" }, label, box),
    get text() {
      return box.value;
    },
    set text(text) {
      box.value = text;
    },
  };
}

function radioButtons(/** @type {string[]} */ options) {
  const name = uniqueName();
  const radios = options.map((_, index) =>
    element("input", { type: "radio", name, value: String.fromCharCode(97 + index) }),
  );
  const labels = radios.map((radio, index) => {
    const letter = element("b", {}, `(${radio.value})`);
    return element("label", {}, radio, letter, " ", fill(element("div"), options[index]));
  });
  const group = { class: "mm1-list", role: "radiogroup", "aria-label": "Options" };
  return {
    element: element("div", group, ...labels),
    get text() {
      return radios.find((radio) => radio.checked)?.value ?? "";
    },
    set text(text) {
      for (const radio of radios) radio.checked = radio.value === text;
    },
  };
}

/** Code is written in a cell, so its card only shows what was last checked. */
function lastFunction() {
  const code = element("pre");
  const summary = element("summary", {}, "The function that you last checked");
  const folded = element("details", { hidden: "" }, summary, code);
  return {
    element: folded,
    get text() {
      return code.textContent ?? "";
    },
    set text(text) {
      code.textContent = text;
      folded.hidden = !text;
    },
  };
}

/** Texts that a written answer has replaced, by the student's hand or in a restore. */
export function earlierVersions() {
  const summary = element("summary", {}, "Earlier versions of your answer");
  const folded = element("details", { hidden: "" }, summary);
  let shown = "";
  function show(/** @type {string[]} */ texts) {
    if (shown === texts.join()) return;
    shown = texts.join();
    folded.replaceChildren(summary, ...texts.map((text) => element("pre", {}, text)));
    folded.hidden = !texts.length;
  }
  return { element: folded, show };
}

/**
 * The points to tick after a written answer, numbered from 1.
 * @param {(ticks: number[]) => Promise<unknown>} send
 */
export function checklist(send) {
  const list = element("fieldset", { class: "mm1-list" });
  const boxes = () => [...list.querySelectorAll("input")];
  let [shown, unanswered] = ["", 0];
  list.addEventListener("change", async () => {
    unanswered += 1;
    await send(boxes().flatMap((box, index) => (box.checked ? index + 1 : [])));
    unanswered -= 1;
  });

  function show(/** @type {string[]} */ points, /** @type {number[]} */ ticks) {
    list.hidden = !points.length;
    if (shown !== points.join()) {
      const labels = points.map((point) =>
        element("label", {}, element("input", { type: "checkbox" }), fill(element("div"), point)),
      );
      list.replaceChildren(element("legend", {}, TICKING), ...labels);
      shown = points.join();
    }
    if (!unanswered) boxes().forEach((box, index) => (box.checked = ticks.includes(index + 1)));
  }
  return { element: list, show };
}
