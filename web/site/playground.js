// The combiner playground. The module writes the controls, and follows each change to them.

import { Playground } from './page.js';
import { $, element, pixelsOf } from './dom.js';
import { showShaders } from './shaders.js';

export class PlaygroundView {
  #device;
  #screen;
  #playground;
  /** For the vertices and each unit: a figure, with a canvas and a screen for its colour and for its alpha. */
  #stages = [];
  #isOpen = false;
  #request;

  constructor(device, screen) {
    this.#device = device;
    this.#screen = screen;
    this.#playground = new Playground(device);
    $('controls').oninput = event => this.#edit(event.target);
    $('controls').onclick = event => event.target.matches('button') && this.#edit(event.target);
  }

  open() {
    this.#setOpen(true);
    $('controls').innerHTML = this.#playground.controls();
    this.#draw();
  }

  close() {
    this.#setOpen(false);
  }

  useImages(images) {
    this.#playground.useImages(images);
  }

  redraw() {
    this.#request ??= requestAnimationFrame(() => {
      this.#request = undefined;
      if (this.#isOpen) this.#draw();
    });
  }

  #setOpen(isOpen) {
    this.#isOpen = isOpen;
    $('controls').hidden = $('stages').hidden = !isOpen;
  }

  #edit(control) {
    this.#playground.edit(control.id, control.value);
    const fresh = element('form', { innerHTML: this.#playground.controls() });
    if (control.matches('input')) {
      // A slider or a picker must stay in the user's hand, and changes no other control.
      const outputs = fresh.querySelectorAll('output');
      $('controls').querySelectorAll('output').forEach((output, index) => output.value = outputs[index].value);
    } else {
      $('controls').replaceChildren(...fresh.childNodes);
      ($(control.id) ?? [...$('controls').querySelectorAll('button')].at(-1)).focus({ preventScroll: true });
    }
    this.redraw();
  }

  #addStage() {
    const name = this.#stages.length === 0 ? 'vertices' : `unit ${this.#stages.length - 1}`;
    const canvases = ['colour', 'alpha'].map(part => element('canvas', { role: 'img', ariaLabel: `${name}: ${part}` }));
    const figure = element('figure', {}, element('figcaption', {}, name), ...canvases);
    $('stages').append(figure);
    this.#stages.push({ figure, canvases, screens: canvases.map(canvas => this.#device.screen(canvas)) });
  }

  #draw() {
    const count = this.#playground.units;
    const paint = (canvas, screen, units, alpha) =>
      this.#playground.draw(screen, pixelsOf(canvas, this.#device)[0], units, alpha);
    while (this.#stages.length <= count) this.#addStage();
    this.#stages.forEach(({ figure }, units) => figure.hidden = units > count);
    paint($('picture'), this.#screen, count, false);
    this.#stages.slice(0, count + 1).forEach(({ canvases, screens }, units) => {
      canvases.forEach((canvas, index) => paint(canvas, screens[index], units, index === 1));
    });
    $('status').textContent = this.#playground.notes().join(' ');
    showShaders([this.#playground.wgsl()], true);
  }
}
