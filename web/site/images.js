// No scene shows more of an image than this.
const LONGEST_SIDE = 2048;

/** A file's pixels as ImageData, or nothing if the browser cannot read it as an image. */
export async function decode(file) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
    const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
    const [width, height] = [image.width, image.height].map(side => Math.max(1, Math.round(side * scale)));
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    context.imageSmoothingQuality = 'high';
    context.drawImage(image, 0, 0, width, height);
    return context.getImageData(0, 0, width, height);
  } catch {
    return undefined;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
