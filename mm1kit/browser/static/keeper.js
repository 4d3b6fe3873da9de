// Keeps the browser's copy of a folder's work up to date, and finds work that the server lacks.
// Nothing is restored unasked, since the last person at this computer may have been someone else.

import { copyKeys, deleteCopy, readCopy, writeCopy } from "./copies.js";
import { uniqueName } from "./dom.js";
import { cellsOf, folderOf, openNotebooks, restoreOnScreen } from "./lab.js";

/** @import { Connection } from "./connection.js" */
/** @typedef {{key: string, adds: string, saved: string, declined: boolean}} Offer */

const LOOK_EVERY = 2000; // milliseconds between looks at the open notebooks

/** Every card loads this script for itself, so the keepers live on the page. */
export function keeperFor(/** @type {Foreign} */ context) {
  const page = /** @type {Foreign} */ (globalThis);
  /** @type {Record<string, Keeper>} */
  const keepers = (page.mm1kitKeepers ??= {});
  return (keepers[folderOf(context)] ??= new Keeper(folderOf(context)));
}

/** Sends a "change" event when `offers` or `refused` changes. */
export class Keeper extends EventTarget {
  /** @type {Offer[]} */
  offers = [];
  /** @type {string[]} Files too large for the copy. */
  leftOut = [];
  refused = false; // the browser would not store the copy

  /** @type {Set<Connection>} */
  #cards = new Set();
  #path;
  #id = ""; // the server's name for the folder, once it has answered
  #erased = false;
  #timer = 0;
  #page = uniqueName();
  #seen = "";
  /** @type {Copy} */
  #copy = this.#newCopy({ progress: { version: 2, steps: {} }, notebooks: {} });

  constructor(/** @type {string} */ path) {
    super();
    this.#path = path;
    setInterval(() => this.#look(), LOOK_EVERY);
    addEventListener("pagehide", () => this.#look());
  }

  add(/** @type {Connection} */ card) {
    this.#cards.add(card);
    card.signal.addEventListener("abort", () => this.#cards.delete(card));
    clearTimeout(this.#timer); // Run All brings a dozen cards
    this.#timer = setTimeout(() => this.#sync(card).catch(() => {}), 300);
  }

  /** Keep a card's steps, and with them any text that the kernel has yet to take. */
  keep(/** @type {View} */ view, /** @type {string | undefined} */ text = undefined) {
    const steps = [...view.steps];
    if (text !== undefined) {
      const at = Math.max(Date.now(), (Date.parse(steps.at(-1)?.at ?? "") || 0) + 1);
      steps.push({ did: "draft", at: new Date(at).toISOString(), numbers: view.numbers, text });
    }
    if (steps.length) this.#change((copy) => (copy.work.progress.steps[view.name] = steps));
    this.#look();
  }

  /** All the work, as fresh as the server allows. What is on screen needs no server. */
  async everything() {
    const card = [...this.#cards].find((it) => !it.broken);
    const patience = new Promise((resolve) => setTimeout(resolve, 3000));
    const gathered = card && (await Promise.race([card.ask("gather").catch(() => {}), patience]));
    this.#change(() => {});
    /** @type {Work} */
    const work = {
      format: "mm1kit work",
      version: 1,
      data: {},
      ...this.#copy.work,
      ...gathered?.work,
    };
    const steps = { ...work.progress.steps };
    for (const [name, kept] of Object.entries(this.#copy.work.progress.steps)) {
      const all = [...(steps[name] ?? []), ...kept];
      steps[name] = [...new Map(all.map((step) => [step.did + step.at, step])).values()];
    }
    this.leftOut = gathered?.left_out ?? this.leftOut;
    const notebooks = { ...work.notebooks, ...this.#onScreen() };
    return { ...work, progress: { ...work.progress, steps }, notebooks };
  }

  /**
   * Bring back a copy or a file, and return what to tell the student.
   * @param {Connection} card
   * @param {{key: string} | {name: string, file: string}} source
   * @returns {Promise<string>}
   */
  async restore(card, source) {
    const [notebooks, open] = [this.#open(), this.#onScreen()];
    const what = "key" in source ? { copy: readCopy(source.key)?.work ?? null } : source;
    const reply = await card.ask("restore", { ...what, open });
    for (const [name, cells] of Object.entries(reply.open)) {
      await restoreOnScreen(notebooks.get(name), open[name], cells);
    }
    for (const other of this.#cards) other.ask("refresh").catch(() => {});
    await this.#sync(card);
    return reply.message;
  }

  /** Stop offering the copies in this folder. They stay in the browser for their owner. */
  decline() {
    for (const offer of this.offers) {
      const copy = readCopy(offer.key);
      if (copy) writeCopy(offer.key, { ...copy, declined: [...copy.declined, this.#id] });
      offer.declined = true;
    }
    this.dispatchEvent(new Event("change"));
  }

  /** Remove every copy, and store none until the page is next loaded. */
  erase() {
    copyKeys().forEach(deleteCopy);
    this.#erased = true;
    this.offers = [];
    this.dispatchEvent(new Event("change"));
  }

  /** Start the copy afresh from the server, then ask what the other copies would add. */
  async #sync(/** @type {Connection} */ card) {
    const { folder, work, left_out } = await card.ask("gather");
    const early = this.#id ? {} : this.#copy.work.progress.steps;
    this.#setAside(folder);
    [this.#id, this.leftOut, this.#seen] = [folder, left_out, ""];
    work.progress.steps = { ...early, ...work.progress.steps };
    this.#store(this.#newCopy(work));
    this.#look();

    const others = copyKeys().filter((key) => key !== folder);
    const copies = Object.fromEntries(others.map((key) => [key, readCopy(key)?.work ?? null]));
    /** @type {Record<string, string>} */
    const news = await card.ask("compare", { copies, open: this.#onScreen() });
    const offers = Object.entries(news).flatMap(([key, adds]) => {
      const copy = readCopy(key);
      if (!adds && !this.refused) deleteCopy(key); // this folder's copy holds it all
      if (!adds || !copy) return [];
      return { key, adds, saved: copy.work.saved ?? "", declined: copy.declined.includes(folder) };
    });
    this.offers = offers.sort((a, b) => b.saved.localeCompare(a.saved));
    this.dispatchEvent(new Event("change"));
  }

  /** Keep what the folder's old copy may alone hold: its steps, and edits lost in a reload. */
  #setAside(/** @type {string} */ folder) {
    const old = readCopy(folder);
    if (!old) return;
    const lost = old.page === this.#page ? [] : old.unsaved;
    const notebooks = Object.fromEntries(lost.map((name) => [name, old.work.notebooks[name]]));
    const work = { ...old.work, notebooks, data: {} };
    writeCopy(uniqueName(), { ...old, work });
  }

  #look() {
    const notebooks = this.#onScreen();
    const unsaved = [...this.#open()].filter(([, it]) => it.model.dirty).map(([name]) => name);
    const seen = JSON.stringify([notebooks, unsaved]);
    if (seen === this.#seen) return;
    this.#seen = seen;
    this.#change((copy) => {
      Object.assign(copy.work.notebooks, notebooks);
      Object.assign(copy, { unsaved, page: this.#page });
    });
  }

  /** Change the copy as it is stored, for another tab may have added to it. */
  #change(/** @type {(copy: Copy) => void} */ change) {
    const copy = (this.#id && !this.refused && readCopy(this.#id)) || this.#copy;
    change(copy);
    this.#store(copy);
  }

  #store(/** @type {Copy} */ copy) {
    copy.work.saved = new Date().toISOString();
    this.#copy = copy;
    const refused = Boolean(this.#id) && !this.#erased && !writeCopy(this.#id, copy);
    if (refused === this.refused) return;
    this.refused = refused;
    this.dispatchEvent(new Event("change"));
  }

  /** @returns {Copy} */
  #newCopy(/** @type {Work} */ work) {
    return { work, page: this.#page, unsaved: [], declined: [] };
  }

  #open() {
    const known = [...this.#cards].map((card) => card.context);
    return openNotebooks(this.#path, known);
  }

  #onScreen() {
    return Object.fromEntries([...this.#open()].map(([name, it]) => [name, cellsOf(it)]));
  }
}
