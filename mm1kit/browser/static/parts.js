// The body of a card that has a story and several parts. Each part is answered like a card.

import { Answering } from "./answering.js";
import { button, element, fill, messageOf, uniqueName } from "./dom.js";

/** @import { Connection } from "./connection.js" */
/** @import { Keeper } from "./keeper.js" */

export function partsBody(
  /** @type {Connection} */ card,
  /** @type {Keeper} */ keeper,
  /** @type {HTMLElement[]} */ saving,
) {
  const story = element("div");
  const moral = element("div", { class: "mm1-aside", "aria-live": "polite" });
  const failure = element("p", { "aria-live": "polite" });
  card.watch(({ texts }) => {
    fill(story, texts.question);
    fill(moral, texts.conclusion);
    keeper.keep(card);
  });

  /** A part is judged with what stands in the boxes above it, so the kernel must have that. */
  const sendDrafts = (except = -1) =>
    answerings.forEach((it, index) => index !== except && it.sendDraft());
  const lines = card.view.parts.map((_, index) => lineTo(card, index, sendDrafts));
  /** @type {Answering[]} */
  const answerings = lines.map((line) => new Answering(line, keeper));
  const sections = lines.map((line, index) => {
    const title = element("div", { class: "mm1-title", id: uniqueName() });
    line.watch(({ texts }) => fill(title, texts.title));
    const about = { role: "group", "aria-labelledby": title.id, "data-part": line.view.part };
    return element("div", { class: "mm1-part", ...about }, title, ...answerings[index].parts);
  });

  async function changeNumbers(/** @type {"renew" | "go_back"} */ action) {
    sendDrafts();
    failure.textContent = "";
    try {
      await card.ask(action, { numbers: card.view.numbers });
      story.scrollIntoView({ block: "nearest" });
    } catch (error) {
      failure.textContent = messageOf(error);
    }
  }
  const renew = button("New numbers", () => changeNumbers("renew"));
  const back = button("Previous numbers", () => changeNumbers("go_back"));
  card.watch((view) => ([renew.hidden, back.hidden] = [!view.renewable, !view.can_go_back]));
  const buttons = [renew, back, ...saving];
  return [story, ...sections, moral, element("div", { class: "mm1-row" }, ...buttons), failure];
}

/**
 * One part's share of the card's connection.
 * @param {Connection} card
 * @param {number} index
 * @param {(except: number) => void} sendDrafts
 * @returns {Line}
 */
function lineTo(card, index, sendDrafts) {
  return {
    signal: card.signal,
    get broken() {
      return card.broken;
    },
    get view() {
      return card.view.parts[index];
    },
    watch(show) {
      let shown = "";
      card.watch(({ parts }) => {
        const now = JSON.stringify(parts[index]);
        if (now !== shown) show(parts[index]);
        shown = now;
      });
    },
    ask(action, details = {}) {
      if (action === "check") sendDrafts(index);
      return card.ask(action, { ...details, part: this.view.part });
    },
  };
}
