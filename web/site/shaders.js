// The panel of WGSL.

import { $, element } from './dom.js';

const KINDS = {
  comment: /\/\/.*/,
  attribute: /@\w+/,
  keyword: /\b(?:fn|let|var|const|struct|return|if|else|for|loop|switch|case|default|break|discard|true|false)\b/,
  call: /\b[a-z]\w*(?=\()/,
  number: /\b\d[\w.]*/,
};
const TOKEN = new RegExp(Object.entries(KINDS).map(([kind, { source }]) => `(?<${kind}>${source})`).join('|'), 'g');

let sources = [];
let shown;

/** Offers some shaders. Of a new list it picks the one with the longest fragment stage. */
export function showShaders(list, isNew) {
  const lengths = list.map(source => source.match(/@fragment.*?\n}/s)?.[0].length ?? 0);
  const chosen = isNew ? lengths.indexOf(Math.max(...lengths)) : $('shaders').selectedIndex;
  sources = list;
  $('shaders').replaceChildren(...list.map((_, index) => new Option(`Shader ${index + 1} of ${list.length}`)));
  $('shaders').selectedIndex = chosen;
  $('shaders').hidden = list.length < 2;
  print();
}

function print() {
  const source = sources[$('shaders').selectedIndex] ?? '';
  const text = $('whole').checked ? source : source.slice(Math.max(0, source.indexOf('@fragment')));
  if (text === shown) return;
  shown = text;
  const parts = [];
  let end = 0;
  for (const match of text.matchAll(TOKEN)) {
    const className = Object.keys(KINDS).find(kind => match.groups[kind]);
    parts.push(text.slice(end, match.index), element('span', { className }, match[0]));
    end = match.index + match[0].length;
  }
  $('code').replaceChildren(...parts, text.slice(end));
  $('code').scrollTo(0, 0);
}

$('shaders').onchange = $('whole').onchange = print;
