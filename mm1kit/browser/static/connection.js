// The line from a card or a screen to its kernel.

import { uniqueName } from "./dom.js";

const PATIENCE = 4000; // milliseconds before a silent kernel is mentioned
const TROUBLES = {
  stopped:
    "The kernel has stopped or restarted, so this card cannot check anything. " +
    "To bring it back to life, choose Run ▸ Run All Cells.",
  lost:
    "The server and its kernel cannot be reached, so this card cannot check anything. " +
    "“Save my work” still works: press it before you close this page.",
  silent:
    "Waiting for the kernel, which may be busy. To stop it, choose Kernel ▸ Interrupt Kernel.",
};

export class Connection {
  /** @type {Map<string, {since: number, settle: (reply: Foreign) => void}>} */
  #waiting = new Map();

  /**
   * @param {Foreign} channel The model of a `Channel` in widget.py.
   * @param {AbortSignal} signal Fires when the card leaves the page.
   */
  constructor(channel, signal) {
    this.channel = channel;
    this.signal = signal;
    this.kernel = channel.widget_manager.kernel;
    /** The notebook that holds the card, in JupyterLab. */
    this.context = channel.widget_manager.context;
    this.#listen("msg:custom", (reply) => this.#waiting.get(reply.id)?.settle(reply));
  }

  /** @returns {View} */
  get view() {
    return this.channel.get("view");
  }

  /** Why no request can get through, or "". */
  get broken() {
    const kernel = this.kernel;
    if (kernel?.isDisposed || this.channel.comm_live === false) return TROUBLES.stopped;
    if (/dead|restarting|terminating/.test(kernel?.status)) return TROUBLES.stopped;
    return /^(connecting|disconnected)/.test(kernel?.connectionStatus) ? TROUBLES.lost : "";
  }

  /** What to tell the student about the kernel, or "". */
  get trouble() {
    const late = [...this.#waiting.values()].some(({ since }) => Date.now() - since > PATIENCE);
    return this.broken || (late ? TROUBLES.silent : "");
  }

  /** @param {(view: View) => void} show Called now, and at every change. */
  watch(show) {
    show(this.view);
    this.#listen("change:view", () => show(this.view));
  }

  /** @returns {Promise<Foreign>} The kernel's reply, which follows any change to the view. */
  ask(/** @type {string} */ action, details = {}) {
    return new Promise((resolve, reject) => {
      if (this.broken) throw new Error(this.broken);
      const id = uniqueName();
      const settle = (/** @type {Foreign} */ reply) => {
        this.#waiting.delete(id);
        const done = () => (reply.error ? reject(new Error(reply.error)) : resolve(reply.result));
        Promise.resolve(this.channel.state_change).then(done);
      };
      this.#waiting.set(id, { since: Date.now(), settle });
      this.channel.send({ id, action, ...details }, {});
    });
  }

  /** Fail the requests that will never be answered. */
  giveUpIfBroken() {
    const error = this.broken;
    if (error) for (const { settle } of this.#waiting.values()) settle({ error });
  }

  #listen(/** @type {string} */ event, /** @type {(detail: Foreign) => void} */ listener) {
    this.channel.on(event, listener);
    this.signal.addEventListener("abort", () => this.channel.off(event, listener));
  }
}
