// A card: its title, its body, a word about the kernel, and the controls that keep work.

import { Answering } from "./answering.js";
import { Connection } from "./connection.js";
import { element, fill, keepKey, uniqueName } from "./dom.js";
import { nameFigures } from "./figures.js";
import { keeperFor } from "./keeper.js";
import { partsBody } from "./parts.js";
import { Saving } from "./saving.js";
import { progressBody, revealBody } from "./summaries.js";

/** @import { Keeper } from "./keeper.js" */

/** @param {{model: Foreign, el: HTMLElement, signal: AbortSignal}} view From anywidget. */
async function render({ model, el, signal }) {
  const card = new Connection(
    await model.widget_manager.get_model(model.get("channel_id")),
    signal,
  );
  const { kind, name } = card.view;
  const keeper = keeperFor(card.context);
  const saving = new Saving(card, keeper, kind === "progress");
  keeper.add(card);
  const naming = setInterval(nameFigures, 1000, card.context, new WeakSet());
  signal.addEventListener("abort", () => clearInterval(naming));

  const title = element("div", { class: "mm1-title", id: uniqueName() });
  const standing = element("span", { class: "mm1-standing" });
  const warning = element("div", { class: "mm1-notice" });
  card.watch((view) => {
    fill(title, view.texts.title);
    fill(warning, view.texts.warning);
    standing.textContent = view.standing ?? "";
  });

  const about = {
    role: "group",
    "aria-labelledby": title.id,
    "data-kind": kind,
    "data-name": name,
  };
  const root = element(
    "div",
    { class: "mm1-card", ...about },
    saving.offers,
    element("div", { class: "mm1-heading" }, title, standing),
    element("div", { class: "mm1-body" }, ...bodyOf(card, keeper, saving)),
    kernelNotice(card),
    warning,
    saving.notes,
  );
  root.addEventListener("keydown", keepKey);
  el.replaceChildren(root);
}

function bodyOf(
  /** @type {Connection} */ card,
  /** @type {Keeper} */ keeper,
  /** @type {Saving} */ saving,
) {
  if (card.view.kind === "reveal") return revealBody(card);
  if (card.view.kind === "progress") {
    return [...progressBody(card), element("div", { class: "mm1-row" }, ...saving.buttons)];
  }
  if (card.view.control === "parts") return partsBody(card, keeper, saving.buttons);
  const answering = new Answering(card, keeper);
  answering.buttons.append(...saving.buttons);
  return answering.parts;
}

/** Front ends report a lost kernel in different ways, and some not at all, so keep looking. */
function kernelNotice(/** @type {Connection} */ card) {
  const notice = element("p", { class: "mm1-notice" });
  const timer = setInterval(() => {
    card.giveUpIfBroken();
    if (notice.textContent !== card.trouble) notice.textContent = card.trouble;
  }, 500);
  card.signal.addEventListener("abort", () => clearInterval(timer));
  return notice;
}

export default { render };
