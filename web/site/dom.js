export const $ = id => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The width and height to draw a canvas at. A software adapter gets no more pixels on a dense screen. */
export function pixelsOf(canvas, device) {
  const density = Math.min(devicePixelRatio, device.isSoftware ? 1 : 2);
  return [canvas.clientWidth, canvas.clientHeight].map(side => Math.max(1, Math.round(side * density)));
}
