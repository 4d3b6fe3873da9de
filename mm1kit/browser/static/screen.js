// A frame in the browser: its controls, its picture and its read-out.

import { Chart } from "./chart.js";
import { Connection } from "./connection.js";
import { element, keepKey, update, write } from "./dom.js";
import { Following } from "./following.js";
import { Foresight } from "./foresight.js";
import { inputFor } from "./inputs.js";
import { Player } from "./player.js";
import { decoded } from "./scene.js";

const PLANNED_WIDTH = 760; // PIXELS in picture.py

class Monitor {
  inputs = element("div", { class: "mm1-row mm1-inputs" });
  root = element("div", { class: "mm1-screen", role: "group" });
  #picture = element("div", { class: "mm1-picture" });
  #readout = element("div", { class: "mm1-readout" });
  #following = new Following(() => this.player.refresh(0));
  #sizes = new ResizeObserver((entries) => this.#resize(entries));
  /** @type {Chart[]} */
  #charts = [];
  #layout = "";

  constructor(/** @type {AbortSignal} */ signal) {
    this.player = new Player((ease) => this.#draw(ease), this.root, signal);
    this.player.root.hidden = this.#following.root.hidden = true;
    const parts = [this.player.root, this.#picture, this.#following.root, this.#readout];
    this.root.append(this.inputs, ...parts);
    this.root.addEventListener("keydown", keepKey);
    signal.addEventListener("abort", () => this.#sizes.disconnect());
  }

  show(/** @type {Scene} */ { about, readout, picture }) {
    update(this.root, { "aria-label": about });
    write(update(this.#readout, { role: readout.role }), readout.text);
    // After an error, the old picture would belong to other settings.
    this.#picture.toggleAttribute("data-stale", !picture);
    if (!picture) {
      this.#following.use([]);
      return this.player.use(null);
    }
    const panels = picture.stacks.flatMap((stack) => stack.panels);
    this.#layOut(picture.stacks);
    this.#charts.forEach((chart, k) => chart.use(panels[k]));
    this.#following.use(panels);
    if (picture.clock?.jump === picture.clock?.begin) this.#following.who = 0;
    this.player.use(picture.clock);
  }

  #layOut(/** @type {Stack[]} */ stacks) {
    const layout = stacks.map(({ share, panels }) => [share, panels.length]).join(";");
    if (layout === this.#layout) return;
    [this.#layout, this.#charts] = [layout, []];
    this.#sizes.disconnect();
    const follow = (/** @type {number} */ who) => this.#following.follow(who);
    const columns = stacks.map(({ share, panels }) => {
      const charts = panels.map((panel) => new Chart(panel, share * PLANNED_WIDTH, follow));
      this.#charts.push(...charts);
      const look = { class: "mm1-stack", style: `--share: ${share}` };
      return element("div", look, ...charts.map(({ root }) => root));
    });
    this.#picture.replaceChildren(...columns);
    for (const { root } of this.#charts) this.#sizes.observe(root);
  }

  #resize(/** @type {ResizeObserverEntry[]} */ entries) {
    for (const { target, contentRect } of entries) {
      const [chart, { width }] = [this.#charts.find(({ root }) => root === target), contentRect];
      if (chart && width && width !== chart.width) chart.use(chart.panel, width);
    }
    this.player.refresh(0);
  }

  /** @returns {boolean} */
  #draw(/** @type {number} */ ease) {
    const { clock, playing, pace } = this.player;
    const now = clock ? this.player.now + clock.slack : 0;
    if (clock) this.#following.show(clock, now, playing);
    const moment = { now, playing, pace, ease, followed: this.#following.who };
    return this.#charts.map((chart) => chart.show(moment)).includes(true);
  }
}

/** @param {{model: Foreign, el: HTMLElement, signal: AbortSignal}} view From anywidget. */
async function render({ model, el, signal }) {
  const ids = [model.get("channel_id"), ...model.get("control_ids")];
  const [channel, ...controls] = await Promise.all(
    ids.map((id) => model.widget_manager.get_model(id)),
  );
  const screen = new Monitor(signal);
  const tellTime = () => {
    const now = screen.player.news();
    if (now === null) return;
    channel.send({ action: "time", now }, {});
    foresight.renew(); // what it has was drawn for another moment
  };
  const inputs = controls.map((control) => inputFor(control, tellTime, signal));
  screen.inputs.append(...inputs);
  const buttons = inputs.filter((it) => it instanceof HTMLButtonElement); // these stay together
  if (buttons.length) screen.inputs.append(element("div", { class: "mm1-row" }, ...buttons));
  el.replaceChildren(screen.root);
  let shown = "";
  const show = (/** @type {string} */ scene) => {
    if (scene !== shown) screen.show(decoded(scene));
    shown = scene;
  };
  const connection = new Connection(channel, signal);
  const foresight = new Foresight(connection, screen.inputs, show);
  connection.watch(({ scene }) => {
    foresight.renew();
    show(scene);
  });
}

export default { render };
