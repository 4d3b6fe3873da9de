// The bodies of the cards that only report: a prediction's outcome, and progress.

import { button, element, fill } from "./dom.js";
import { linkTo } from "./lab.js";

/** @import { Connection } from "./connection.js" */

export function revealBody(/** @type {Connection} */ card) {
  const [question, guess, outcome] = [element("div"), element("div"), element("div")];
  const sides = element(
    "div",
    { class: "mm1-sides" },
    element("div", {}, element("b", {}, "Your guess"), guess),
    element("div", { tabindex: "-1" }, element("b", {}, "What happened"), outcome),
  );
  const invitation = element("div", { class: "mm1-row" });
  let skipped = false;

  function show(/** @type {View} */ { name, texts }) {
    const open = skipped || Boolean(texts.guess);
    fill(question, texts.question);
    fill(guess, texts.guess || "<p>None.</p>");
    fill(outcome, open ? texts.outcome : "");
    [sides.hidden, invitation.hidden] = [!open, open];
    const link = linkTo(card.context, "Go back and guess", { name });
    const words = element("span", {}, "You have made no guess yet. ", link, ".");
    invitation.replaceChildren(words, button("Show what happened", skip));
  }

  function skip() {
    skipped = true;
    show(card.view);
    outcome.parentElement?.focus();
  }

  card.watch(show);
  return [question, invitation, sides];
}

export function progressBody(/** @type {Connection} */ card) {
  const [table, note] = [element("table"), element("p")];
  card.watch((view) => {
    const heads = view.header.map((text) => element(text ? "th" : "td", {}, text));
    const rows = view.rows.map(([label, ...rest], index) => {
      const target = view.links[index];
      const cells = [target ? linkTo(card.context, label, target) : label, ...rest];
      return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
    });
    const shown = JSON.stringify(view.rows);
    if (table.dataset.shown !== shown) table.replaceChildren(element("tr", {}, ...heads), ...rows);
    table.dataset.shown = shown;
    note.textContent = view.note;
  });

  // Other chapters have other kernels, which cannot tell this one what is solved there.
  const onSight = new IntersectionObserver(([{ isIntersecting }]) => {
    if (isIntersecting) card.ask("refresh").catch(() => {});
  });
  onSight.observe(table);
  card.signal.addEventListener("abort", () => onSight.disconnect());
  return [table, note];
}
