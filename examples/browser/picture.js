// Clusters the pixels of an image, and paints each in its center's colour.

import { downloadButton, element } from "./dom.js";
import { label } from "./dualmeans/mod.js";

/** A larger picture is scaled down to this. */
const MAX_PIXELS = 2_000_000;

async function pixelsOf(file) {
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Error(
      `The browser cannot decode ${file.name}. Save it as PNG or JPEG.`,
    );
  });
  const scale = Math.min(
    1,
    Math.sqrt(MAX_PIXELS / bitmap.width / bitmap.height),
  );
  const width = Math.ceil(bitmap.width * scale);
  const height = Math.ceil(bitmap.height * scale);
  const context = new OffscreenCanvas(width, height).getContext("2d");
  context.drawImage(bitmap, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

function figure(image, caption) {
  const { width, height } = image;
  const canvas = element("canvas", {
    width,
    height,
    role: "img",
    ariaLabel: caption,
  });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return element("figure", {}, canvas, element("figcaption", {}, caption));
}

function swatch(color, share) {
  const hex = Array.from(color, (value) => value.toString(16).padStart(2, "0"));
  const code = `#${hex.join("").replace(/ff$/, "")}`;
  const patch = element("div", { className: "swatch" });
  patch.style.background = code;
  return element(
    "li",
    {},
    patch,
    element("code", {}, code),
    ` ${Math.round(100 * share)}%`,
  );
}

export async function clusterPicture(file, options, onError) {
  const image = await pixelsOf(file);
  // Each pixel is a row of red, green, blue and opacity.
  const { model, clusters } = await label(
    { values: image.data, width: 4 },
    { ...options, standardize: false },
  );
  const colors = model.centers.map((center) => Uint8ClampedArray.from(center));
  const painted = new ImageData(image.width, image.height);
  clusters.forEach((cluster, i) => painted.data.set(colors[cluster], 4 * i));

  const after = figure(painted, "Recoloured");
  const png = () => new Promise((done) => after.firstChild.toBlob(done));
  const swatches = [...colors.keys()]
    .sort((a, b) => model.counts[b] - model.counts[a])
    .map((i) => swatch(colors[i], model.counts[i] / model.rows));
  const view = [
    element("ul", { className: "palette", ariaLabel: "Palette" }, ...swatches),
    element("div", { className: "pictures" }, figure(image, "Original"), after),
    element(
      "div",
      { className: "row" },
      downloadButton("Download picture", "recoloured.png", png, onError),
    ),
  ];
  return { model, unit: "pixels", view };
}
