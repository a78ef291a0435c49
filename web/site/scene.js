// A demo scene, running or paused.

import { Show } from './page.js';
import { $, pixelsOf } from './dom.js';
import { showShaders } from './shaders.js';

// Past this, a 32-bit number of seconds no longer tells one frame from the next.
const LATEST = 100_000;
// A slow frame is no reason to jump.
const LONGEST_STEP = 0.25;

export class SceneView {
  #device;
  #screen;
  #name;
  #show;
  #shaders;
  #time = 0;
  #isPaused = matchMedia('(prefers-reduced-motion: reduce)').matches;
  #lastFrame;
  #request;

  constructor(device, screen) {
    this.#device = device;
    this.#screen = screen;
    $('pause').onclick = () => this.togglePause();
  }

  /** With a `moment` in seconds, it opens paused there. */
  open(name, images, moment) {
    const isStill = Math.abs(moment) <= LATEST;
    this.#show = new Show(this.#device, name, images, isStill);
    if (isStill) this.#time = moment;
    else if (name !== this.#name) this.#time = 0;
    this.#name = name;
    this.#shaders = [];
    this.#setPaused(this.#isPaused || isStill);
    this.#frame();
  }

  close() {
    this.#show?.free();
    this.#show = undefined;
  }

  /** The address follows, so that it is a link to what is shown. */
  togglePause() {
    if (!this.#show) return;
    this.#setPaused(!this.#isPaused);
    this.#time = Number(this.#time.toFixed(2));
    history.replaceState(null, '', this.#isPaused ? `#${this.#name}@${this.#time}` : `#${this.#name}`);
    this.redraw();
  }

  redraw() {
    this.#request ??= requestAnimationFrame(now => {
      this.#request = undefined;
      if (!this.#isPaused) this.#time += Math.min((now - (this.#lastFrame ?? now)) / 1000, LONGEST_STEP);
      this.#lastFrame = this.#isPaused ? undefined : now;
      this.#frame();
    });
  }

  #setPaused(isPaused) {
    this.#isPaused = isPaused;
    this.#lastFrame = undefined;
    $('pause').textContent = isPaused ? 'Play' : 'Pause';
  }

  #frame() {
    if (!this.#show) return;
    this.#show.draw(this.#screen, ...pixelsOf($('picture'), this.#device), this.#time);
    const fresh = this.#show.wgsl().split(/^\/\/ =+ Shader \d+ =+\n+/m).slice(1);
    if (fresh.length > 0) {
      const isFirst = this.#shaders.length === 0;
      this.#shaders.push(...fresh);
      showShaders(this.#shaders, isFirst);
    }
    if (!this.#isPaused) this.redraw();
  }
}
