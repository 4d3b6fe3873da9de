// The body of a card that takes an answer or a guess.

import { checklist, controlFor, earlierVersions } from "./controls.js";
import { button, element, fill, messageOf } from "./dom.js";

/** @import { Control } from "./controls.js" */
/** @import { Keeper } from "./keeper.js" */

const TYPING_PAUSE = 300; // milliseconds before what is typed is sent to be kept and echoed

export class Answering {
  #question = element("div");
  #instruction = element("div");
  #entry = element("div", { class: "mm1-entry" });
  #echo = element("div", { class: "mm1-echo", "aria-live": "polite" });
  #verdict = element("div");
  #conclusion = element("div");
  #failure = element("p");
  #status = element("div", { class: "mm1-status", role: "status" });
  #checklist = checklist((ticks) => this.#send("tick", { ticks }));
  #earlier = earlierVersions();
  #hints = element("div", { class: "mm1-aside", "aria-live": "polite" });
  #solution = element("div", { class: "mm1-aside", "aria-live": "polite" });
  #wantsHint = false;
  #wantsSolution = false; // a card reopens with it put away, so that one may try again
  #edited = false; // the control holds text that the kernel has not yet taken
  #timer = 0; // runs while there is text that has not been sent
  #shownFor = "";
  #card;
  #keeper;
  /** @type {Control} */
  #control;

  constructor(/** @type {Line} */ card, /** @type {Keeper} */ keeper) {
    this.#card = card;
    this.#keeper = keeper;
    this.#control = controlFor(card.view);
    this.#entry.addEventListener("input", () => this.#typed());
    this.#entry.addEventListener("keydown", (event) => this.#keyDown(event));
    this.#status.append(this.#verdict, this.#conclusion, this.#failure);
    this.buttons = element("div", { class: "mm1-row" }, ...this.#makeButtons(card.view));
    /** @type {HTMLElement[]} */
    this.parts = [this.#question, this.#instruction, this.#entry, this.buttons];
    this.parts.push(this.#echo, this.#status);
    this.parts.push(element("div", {}, this.#checklist.element), this.#hints, this.#solution);
    this.parts.push(this.#earlier.element);
    card.signal.addEventListener("abort", () => this.sendDraft());
    card.watch(() => this.#show());
  }

  /** Send what has been typed, without waiting for a pause. */
  sendDraft() {
    if (this.#edited && this.#timer) this.#sendText("type");
  }

  #makeButtons(/** @type {View} */ view) {
    const check = () => this.#sendText("check");
    if (view.kind === "guess") return [button("Keep my guess", check, "mm1-main")];
    const hint = () => ((this.#wantsHint = true), this.#send("hint"));
    const solution = () => ((this.#wantsSolution = true), this.#send("solution"));
    return [
      ...(view.control === "cell" ? [] : [button("Check", check, "mm1-main")]),
      button("Hint", hint),
      button("Solution", solution),
      ...(view.renewable ? [button("New numbers", () => this.#send("renew"))] : []),
    ];
  }

  #show() {
    const view = this.#card.view;
    const { texts } = view;
    if (this.#shownFor !== view.numbers + texts.question) this.#newQuestion(view);
    if (!this.#edited && this.#control.text !== view.text) this.#control.text = view.text;
    this.#control.show?.(view);
    this.#keeper.keep(this.#card, this.#edited ? this.#control.text : undefined);

    // What was said of the old text must not stand beside the new, but a model answer may.
    const stale = this.#edited && !texts.checklist?.length;
    fill(this.#echo, this.#edited ? "" : texts.echo);
    fill(this.#verdict, stale ? "" : texts.verdict);
    fill(this.#conclusion, texts.conclusion);
    this.#status.dataset.tone = stale ? "" : (view.tone ?? "");
    this.#checklist.show(texts.checklist ?? [], view.ticks ?? []);
    this.#earlier.show(view.earlier ?? []);
    const noMore =
      this.#wantsHint && !view.hints_left ? "<p><i>There are no more hints.</i></p>" : "";
    fill(this.#hints, (texts.hints ?? []).join("") + noMore);
    fill(this.#solution, this.#wantsSolution ? texts.solution + (view.model_picture ?? "") : "");
  }

  #newQuestion(/** @type {View} */ view) {
    clearTimeout(this.#timer);
    this.#shownFor = view.numbers + view.texts.question;
    this.#edited = this.#wantsHint = this.#wantsSolution = false;
    this.#control = controlFor(view);
    this.#entry.replaceChildren(this.#control.element);
    fill(this.#question, view.texts.question);
    fill(this.#instruction, view.texts.instruction);
  }

  #typed() {
    this.#edited = true;
    this.#failure.textContent = "";
    this.#show();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#sendText("type"), TYPING_PAUSE);
  }

  /** Enter checks. In a text area it starts a new line, unless Ctrl, ⌘ or Shift is held. */
  #keyDown(/** @type {KeyboardEvent} */ event) {
    if (event.key !== "Enter" || event.isComposing || this.#card.view.control === "cell") return;
    const held = event.ctrlKey || event.metaKey || event.shiftKey;
    if (event.target instanceof HTMLTextAreaElement && !held) return;
    event.preventDefault();
    this.#sendText("check");
  }

  async #sendText(/** @type {"type" | "check"} */ action) {
    clearTimeout(this.#timer);
    this.#timer = 0;
    const text = this.#control.text;
    const taken = await this.#send(action, { text });
    if (taken && text === this.#control.text) this.#edited = false;
    this.#show();
    // The same verdict twice would look as if the button had done nothing.
    if (action === "check") this.#status.animate({ opacity: [0.3, 1] }, 250);
  }

  /** Return whether the kernel took the request. */
  async #send(/** @type {string} */ action, details = {}) {
    if (action === "renew") this.sendDraft();
    try {
      await this.#card.ask(action, { numbers: this.#card.view.numbers, ...details });
      this.#failure.textContent = "";
      return true;
    } catch (error) {
      const silent = this.#card.broken && action === "type"; // the card says so already
      const reason = this.#card.broken ? "Nothing was sent: there is no kernel." : messageOf(error);
      this.#failure.textContent = silent ? "" : reason;
      return false;
    } finally {
      if (!("text" in details)) this.#show();
    }
  }
}
