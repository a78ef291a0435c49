// The picker, the links, the keys and the user's images. A view does the drawing.

import init, { Device, Images, listings } from './page.js';
import { $, element } from './dom.js';
import { decode } from './images.js';
import { PlaygroundView } from './playground.js';
import { SceneView } from './scene.js';

await init();
const device = await Device.open();
const screen = device.screen($('picture'));
const scenes = new SceneView(device, screen);
const playground = new PlaygroundView(device, screen);
const entries = [
  ...listings().map(({ name, summary, pictures }) => ({ name, summary, pictures, view: scenes })),
  { name: 'playground', summary: 'set up the texture units yourself', pictures: ['texture of unit 0'], view: playground },
];
let current;
let images = new Images();
let visits = 0;

/** Opens what the address names: `#shadow`, or `#shadow@2.5` for a moment of it. */
async function follow() {
  const [name, moment] = location.hash.slice(1).split('@');
  const entry = entries.find(entry => entry.name === name) ?? entries[0];
  const visit = ++visits;
  current?.view.close();
  current = entry;
  describe(entry);
  $('status').textContent = name && name !== entry.name ? 'The link names no scene, so here is the first.' : '';
  document.querySelector('main').ariaBusy = 'true';
  // Computing a scene's textures holds up the page, so the notice must be painted first.
  await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
  if (visit !== visits) return;
  entry.view.open(entry.name, images, moment ? Number(moment) : NaN);
  document.querySelector('main').ariaBusy = 'false';
}

function describe({ name, summary, pictures, view }) {
  document.title = `texenv: ${name}`;
  document.body.classList.toggle('playground', view === playground);
  $('title').textContent = name;
  $('summary').textContent = summary;
  const roles = new Intl.ListFormat('en-GB').format(pictures);
  $('hint').textContent = pictures.length > 1
    ? `Drop up to ${pictures.length} images on the page, and they become the ${roles}.`
    : `Drop an image on the page, and it becomes the ${roles}.`;
  for (const link of $('picker').children) link.ariaCurrent = link.hash === `#${name}` ? 'page' : null;
}

async function useFiles(files) {
  if (files.length === 0) return;
  const decoded = new Images();
  for (const file of files.slice(0, Math.max(...entries.map(entry => entry.pictures.length)))) {
    const pixels = await decode(file);
    if (!pixels) {
      decoded.free();
      $('status').textContent = `${file.name} is no image that this browser can read.`;
      return;
    }
    decoded.add(pixels.width, pixels.height, pixels.data);
  }
  await useImages(decoded, true);
}

async function useImages(replacement, areGiven) {
  images.free();
  images = replacement;
  $('forget').hidden = !areGiven;
  playground.useImages(images);
  await follow();
}

function press(event) {
  const hasOwnKeys = event.target.closest('input, select, pre');
  if (hasOwnKeys || event.altKey || event.ctrlKey || event.metaKey) return;
  const step = { ArrowLeft: entries.length - 1, ArrowRight: 1 }[event.key];
  if (step && !event.target.closest('form')) {
    const index = (entries.indexOf(current) + step) % entries.length;
    if (event.target.closest('nav')) $('picker').children[index].focus();
    location.hash = entries[index].name;
  } else if (event.key === ' ' && current.view === scenes && !event.target.closest('button')) {
    scenes.togglePause();
  } else {
    return;
  }
  event.preventDefault();
}

$('picker').append(...entries.map(({ name, summary }) => element('a', { href: `#${name}`, title: summary }, name)));
$('choose').onclick = () => $('files').click();
$('files').onchange = () => useFiles([...$('files').files]).finally(() => $('files').value = '');
$('forget').onclick = () => {
  $('choose').focus();
  useImages(new Images(), false);
};
addEventListener('hashchange', follow);
addEventListener('keydown', press);
addEventListener('paste', event => useFiles([...event.clipboardData.files]));
addEventListener('dragover', event => event.preventDefault());
addEventListener('drop', event => {
  event.preventDefault();
  useFiles([...event.dataTransfer.files]);
});
new ResizeObserver(() => current?.view.redraw()).observe($('frame'));
await follow();
