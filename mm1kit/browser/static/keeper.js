// Keeps the browser's copy of a folder's work up to date, and finds work that the server lacks.
// Nothing is restored unasked, since the last person at this computer may have been someone else.

import { copyKeys, deleteCopy, readCopy, writeCopy } from "./copies.js";
import { uniqueName } from "./dom.js";
import { cellsOf, folderOf, openNotebooks, restoreOnScreen, runCounts } from "./lab.js";
import { allSteps, Sightings } from "./merging.js";

/** @import { Connection } from "./connection.js" */
/** @typedef {{key: string, adds: string, saved: string, declined: boolean}} Offer */

const LOOK_EVERY = 2000; // milliseconds between looks at the open notebooks
const GATHER_AFTER = 5000; // and between a change in one and a look at the server's files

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
  /** @type {string[]} Files that the copy does not hold. */
  leftOut = [];
  refused = false; // the browser would not store the copy

  /** @type {Set<Connection>} */
  #cards = new Set();
  #path;
  #id = ""; // the server's name for the folder, once it has answered
  #inCourse = false; // if so, every notebook in the folder is the student's work
  #erased = false;
  #timer = 0;
  #gatherTimer = 0;
  /** @type {Work["notebooks"]} JupyterLab's own mark of unsaved changes counts outputs too. */
  #onDisk = {};
  #sightings = new Sightings();
  /** @type {Work["progress"]["steps"]} What was typed on this page while it had no kernel. */
  #unsent = {};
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
  keep(/** @type {Line} */ card, /** @type {string | undefined} */ text = undefined) {
    const { name, numbers, steps } = card.view;
    const at = Math.max(Date.now(), (Date.parse(steps.at(-1)?.at ?? "") || 0) + 1);
    const draft =
      text === undefined ? [] : [{ did: "draft", at: new Date(at).toISOString(), numbers, text }];
    if (draft.length && card.broken) this.#unsent[name] = draft;
    this.#change((copy) => (copy.work.progress.steps[name] = [...steps, ...draft]));
    this.#look();
  }

  /** All the work, and whether the server helped. What is on screen needs no server. */
  async everything() {
    const fresh = await this.#gather();
    return { fresh, work: { format: "mm1kit work", version: 1, data: {}, ...this.#copy.work } };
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
    this.#refreshCards();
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

  /** Add the server's files to the copy, if it answers soon. Return whether it did. */
  async #gather() {
    const card = [...this.#cards].find((it) => !it.broken);
    const patience = new Promise((resolve) => setTimeout(resolve, 3000));
    const reply = card && (await Promise.race([card.ask("gather").catch(() => {}), patience]));
    this.leftOut = reply?.left_out ?? this.leftOut;
    this.#change(({ work }) => {
      work.progress.steps = allSteps(reply?.work.progress.steps ?? {}, work.progress.steps);
      const onServer = reply?.work.notebooks ?? {};
      work.notebooks = this.#sightings.combine(this.#onScreen(), onServer, work.notebooks);
      work.data = reply?.work.data ?? work.data;
    });
    return Boolean(reply);
  }

  /** Start the copy afresh from the server, then ask what the other copies would add. */
  async #sync(/** @type {Connection} */ card) {
    await this.#sendUnsent(card);
    const { folder, work, left_out, in_course } = await card.ask("gather");
    const early = this.#id ? {} : this.#copy.work.progress.steps;
    this.#setAside(folder);
    [this.#id, this.leftOut, this.#inCourse, this.#seen] = [folder, left_out, in_course, ""];
    work.progress.steps = allSteps(work.progress.steps, early);
    this.#onDisk = { ...work.notebooks };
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

  /** This needs no asking: the page has been open ever since it was typed. */
  async #sendUnsent(/** @type {Connection} */ card) {
    if (!Object.keys(this.#unsent).length) return;
    await card.ask("catch_up", { folder: this.#id, steps: this.#unsent });
    this.#unsent = {};
    this.#refreshCards();
  }

  /** One card asks for all those of its kernel, as some may be yet to be drawn. */
  #refreshCards() {
    const live = [...this.#cards].filter((card) => !card.broken);
    const onePerKernel = new Map(live.map((card) => [card.kernel ?? card, card]));
    for (const card of onePerKernel.values()) card.ask("refresh_all").catch(() => {});
  }

  /** Keep what the folder's old copy may alone hold: its steps, and edits lost in a reload. */
  #setAside(/** @type {string} */ folder) {
    const old = readCopy(folder);
    if (!old) return;
    const ours = old.page === this.#page; // then its edits and drafts are still on screen
    const lost = ours ? [] : old.unsaved;
    const { steps } = old.work.progress;
    for (const name of ours ? Object.keys(steps) : []) {
      steps[name] = steps[name].filter(({ did }) => did !== "draft");
    }
    const notebooks = Object.fromEntries(lost.map((name) => [name, old.work.notebooks[name]]));
    const work = { ...old.work, notebooks, data: {} };
    writeCopy(uniqueName(), { ...old, work });
  }

  #look() {
    const notebooks = this.#onScreen();
    for (const [name, it] of this.#open()) if (!it.model.dirty) this.#onDisk[name] = cellsOf(it);
    const unsaved = Object.keys(notebooks).filter(
      (name) => JSON.stringify(notebooks[name]) !== JSON.stringify(this.#onDisk[name]),
    );
    const seen = JSON.stringify([notebooks, unsaved, [...this.#open().values()].map(runCounts)]);
    if (seen === this.#seen) return;
    this.#seen = seen;
    this.#change((copy) => {
      copy.work.notebooks = this.#sightings.combine(notebooks, copy.work.notebooks);
      Object.assign(copy, { unsaved, page: this.#page });
    });
    // Only when the student is at work: asking by the clock would keep an idle Binder running.
    clearTimeout(this.#gatherTimer);
    this.#gatherTimer = setTimeout(() => this.#gather(), GATHER_AFTER);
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
    return openNotebooks(this.#path, known, this.#inCourse);
  }

  #onScreen() {
    return Object.fromEntries([...this.#open()].map(([name, it]) => [name, cellsOf(it)]));
  }
}
