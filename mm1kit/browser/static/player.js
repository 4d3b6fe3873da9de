// A film's clock, and the controls that run it.

import { button, element, update, write } from "./dom.js";
import { countUpTo, decimalsFor, fixed } from "./scene.js";

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64];
const STRIDE = 0.11; // seconds in which a customer goes most of the way to a new spot
const ENOUGH_IN_SIGHT = 260; // pixels of a film that must show before it starts by itself
const CALM = matchMedia("(prefers-reduced-motion: reduce)");

export class Player {
  now = 0;
  playing = false;
  /** @type {Clock | null} */
  clock = null;
  #due = false; // to start when it is properly in sight
  #sight = 0; // from 0, when off screen, to 1 or more
  #told = NaN; // the time that the kernel takes it to be
  #request = 0;
  #before = 0;
  #toggle = button("Play", () => this.#play(!this.playing), "mm1-main");
  #speed = element("select", { "aria-label": "Speed" });
  #scrubber = element("input", { type: "range", step: "any", "aria-label": "Time" });
  #time = element("span", { class: "mm1-time", "aria-hidden": "true" });
  root = element("div", { class: "mm1-row mm1-player" });

  /**
   * @param {(ease: number) => boolean} draw Customers go a share `ease` of their way. It returns
   *   whether any has further to go.
   * @param {HTMLElement} film
   * @param {AbortSignal} signal
   */
  constructor(draw, film, signal) {
    this.draw = draw;
    this.#speed.append(...SPEEDS.map((it) => new Option(`${it}×`, `${it}`, it === 1, it === 1)));
    const steps = [button("Back", () => this.#step(-1)), button("Step", () => this.#step(1))];
    steps[0].title = "Go back to the event before";
    steps[1].title = "Go on to the next event";
    this.root.append(this.#toggle, ...steps, this.#speed, this.#scrubber, this.#time);
    this.#scrubber.addEventListener("input", () => {
      this.now = this.#scrubber.valueAsNumber;
      this.#play(false);
      this.refresh(1);
    });
    const threshold = Array.from({ length: 21 }, (_, k) => k / 20);
    const watcher = new IntersectionObserver((all) => this.#see(all[all.length - 1]), {
      threshold,
    });
    watcher.observe(film);
    signal.addEventListener("abort", () => {
      watcher.disconnect();
      cancelAnimationFrame(this.#request);
    });
  }

  /** Units of time in a second. */
  get pace() {
    return (this.clock?.pace ?? 0) * Number(this.#speed.value);
  }

  /** Take the clock of a new picture, and go on from the same point unless it says otherwise. */
  use(/** @type {Clock | null} */ clock) {
    const old = this.clock;
    this.clock = clock;
    this.root.hidden = !clock;
    if (!clock) return void this.refresh(1);
    const { begin, end, jump } = clock;
    const same = old?.begin === begin && old.end === end;
    const share = old ? (this.now - old.begin) / (old.end - old.begin) : 0;
    this.now = jump ?? (same ? this.now : share < 1 ? begin + share * (end - begin) : end);
    this.#told = jump ?? this.#told;
    update(this.#scrubber, { min: begin, max: end });
    this.#time.style.width = `${this.#say(end).length + 1}ch`;
    const play = clock.play ?? (old ? null : true);
    if (play === false) this.#play(false);
    if (play && !this.playing) this.#due = !CALM.matches;
    this.#startIfDue();
    this.refresh(same && jump === null ? 0 : 1);
  }

  /** The time, if the kernel wants it and is out of date by more than a moment. */
  news() {
    const late = this.now - this.#told;
    if (!this.clock?.reports || (late >= 0 && late < STRIDE * this.pace)) return null;
    return (this.#told = this.now);
  }

  /** Draw now, and go on drawing for as long as anything moves in sight. */
  refresh(/** @type {number} */ ease) {
    const walking = this.draw(CALM.matches ? 1 : ease);
    write(this.#toggle, this.playing ? "Pause" : "Play");
    if (!this.clock) return;
    this.#scrubber.value = `${this.now}`;
    write(this.#time, this.#say(this.now));
    if (!this.playing) this.#scrubber.ariaValueText = this.#say(this.now);
    else this.#scrubber.ariaValueText = "playing";
    if (!(this.playing || walking) || !this.#sight) this.#before = 0;
    else this.#request ||= requestAnimationFrame((time) => this.#tick(time));
  }

  #tick(/** @type {number} */ time) {
    const seconds = this.#before ? Math.min((time - this.#before) / 1000, 0.25) : 1 / 60;
    [this.#request, this.#before] = [0, time];
    if (this.playing && this.clock) {
      this.now = Math.min(this.now + seconds * this.pace, this.clock.end);
      this.playing = this.now < this.clock.end;
    }
    const hurry = this.playing ? Math.max(Number(this.#speed.value), 1) : 1;
    this.refresh(1 - Math.exp((-seconds * hurry) / STRIDE));
  }

  #play(/** @type {boolean} */ playing) {
    if (!this.clock) return;
    const again = playing && this.now >= this.clock.end;
    if (again) this.now = this.clock.begin;
    [this.playing, this.#due] = [playing, false];
    this.refresh(again ? 1 : 0);
  }

  #step(/** @type {number} */ direction) {
    if (!this.clock) return;
    const { events, slack } = this.clock;
    const passed = countUpTo(events, this.now + direction * slack);
    const next = direction > 0 ? passed : passed - (events[passed - 1] === this.now ? 2 : 1);
    this.now = events[next] ?? this.now;
    this.#play(false);
  }

  #see(/** @type {IntersectionObserverEntry} */ entry) {
    const enough = Math.min(ENOUGH_IN_SIGHT, 0.9 * entry.boundingClientRect.height);
    this.#sight = entry.isIntersecting ? (entry.intersectionRect.height + 1) / (enough + 1) : 0;
    this.#startIfDue();
    if (this.clock) this.refresh(0);
  }

  #startIfDue() {
    if (this.#due && this.#sight >= 1) this.#play(true);
  }

  #say(/** @type {number} */ time) {
    const { pace, unit } = /** @type {Clock} */ (this.clock);
    return `${fixed(time, Math.max(decimalsFor(200 * pace), 1))} ${unit}`.trim();
  }
}
