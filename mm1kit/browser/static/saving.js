// The controls that save work and bring it back.

import { button, element, messageOf } from "./dom.js";

/** @import { Connection } from "./connection.js" */
/** @import { Keeper, Offer } from "./keeper.js" */

const LARGEST_FILE = 7_000_000; // bytes; a message to the kernel may not pass 10 MB

export class Saving {
  offers = element("div", { class: "mm1-offer" });
  said = element("p", { class: "mm1-said", "aria-live": "polite", tabindex: "-1" });
  #refusal = element("p", { class: "mm1-notice" });
  #card;
  #keeper;

  /**
   * @param {Connection} card
   * @param {Keeper} keeper
   * @param {boolean} inFull Also show the copies that were declined, and the rarer buttons.
   */
  constructor(card, keeper, inFull) {
    this.#card = card;
    this.#keeper = keeper;
    const buttons = [button("Save my work", () => this.#save(), inFull ? "mm1-main" : "mm1-quiet")];
    if (inFull) {
      buttons.push(button("Restore from a file", () => this.#chooseFile()));
      buttons.push(button("Erase this browser's copy", () => this.#erase(), "mm1-quiet"));
    }
    this.buttons = buttons;
    this.notes = element("div", {}, this.#refusal, this.said);
    const show = () => this.#show(keeper.offers.filter((offer) => inFull || !offer.declined));
    keeper.addEventListener("change", show, { signal: card.signal });
    show();
  }

  #show(/** @type {Offer[]} */ offers) {
    this.#refusal.textContent = this.#keeper.refused
      ? "This browser will not keep a copy of your work. Press “Save my work” before you leave."
      : "";
    const shown = JSON.stringify(offers);
    if (this.offers.dataset.shown === shown) return;
    this.offers.dataset.shown = shown;
    this.said.textContent = ""; // it may speak of an offer that has gone
    const rows = offers.map(({ key, adds, saved }) => {
      const when = new Date(saved).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
      const words = `This browser holds work from ${when} that is not here: ${adds}. Is it yours?`;
      const restore = button("Restore my work", () => this.#restore({ key }), "mm1-main");
      return element("div", { class: "mm1-row" }, element("span", {}, words), restore);
    });
    if (offers.some((offer) => !offer.declined)) {
      rows.at(-1)?.append(button("No, thanks", () => this.#decline()));
    }
    this.offers.replaceChildren(...rows);
  }

  async #save() {
    const { work, fresh } = await this.#keeper.everything();
    const text = JSON.stringify(work, null, 1);
    const local = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString();
    const name = `mm1-work-${local.slice(0, 10)}-${local.slice(11, 16).replace(":", "")}.json`;
    const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
    element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    const { leftOut, offers } = this.#keeper;
    const sentences = [
      `Your work in every chapter is in ${name}, among your downloads.`,
      !fresh &&
        "The server did not answer, so data files are as they were when you last ran a cell.",
      leftOut.length && `Not in it: ${leftOut.join(", ")}.`,
      leftOut.length && fresh && "Download that from the file list.",
      offers.length &&
        "It lacks the earlier work that this browser holds. If that is yours, restore it and save again.",
    ];
    this.said.textContent = sentences.filter(Boolean).join(" ");
  }

  #chooseFile() {
    const input = element("input", { type: "file", accept: ".json,.ipynb,.txt" });
    input.addEventListener("change", () => input.files?.[0] && this.#read(input.files[0]));
    input.click();
  }

  #read(/** @type {File} */ file) {
    const { name } = file;
    if (file.size > LARGEST_FILE) {
      const limit = `${LARGEST_FILE / 1e6} MB`;
      this.#say(`${name} is over ${limit}. Choose a file whose name starts with mm1-work.`);
      return;
    }
    const reader = new FileReader();
    reader.onload = () => this.#restore({ name, file: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () => this.#say(`${name} could not be read. Choose it again.`);
    reader.readAsDataURL(file);
  }

  async #restore(/** @type {Parameters<Keeper["restore"]>[1]} */ source) {
    this.#say("Restoring…");
    this.#say(await this.#keeper.restore(this.#card, source).catch(messageOf));
  }

  #decline() {
    this.#keeper.decline();
    this.#say("Left as it is. The card at the end of each chapter can still bring it back.");
  }

  #erase() {
    const alone = this.#keeper.offers.map(({ adds }) => adds).join("; ");
    const warning = alone && ` That includes work which has not been restored here: ${alone}.`;
    if (
      !confirm(
        `Erase all the course work that this browser holds?${warning} Files are not touched.`,
      )
    )
      return;
    this.#keeper.erase();
    this.#say("Erased. This browser keeps no copy until you next load the page.");
  }

  /** The button that was pressed may be about to go, so the keyboard moves to the message. */
  #say(/** @type {string} */ message) {
    this.said.textContent = message;
    this.said.focus();
  }
}
