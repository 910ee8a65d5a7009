// Takes a file and the settings, and shows how the run goes.

import { element } from "./dom.js";
import { createPool } from "./dualmeans/mod.js";
import { clusterPicture } from "./picture.js";
import { clusterTable } from "./table.js";

const ui = Object.fromEntries(
  Array.from(document.querySelectorAll("[id]"), (node) => [node.id, node]),
);
// A pool keeps its workers from one run to the next.
const pool = createPool();
let file, running;

const counted = (count) => count.toLocaleString("en");

function showError(error) {
  ui.error.textContent = error.message;
}

function onWarning(message) {
  if ([...ui.warnings.children].some((it) => it.textContent === message)) {
    return;
  }
  ui.warnings.append(element("li", {}, message));
}

function onProgress({ stage, rows, fraction }) {
  ui.progress.ariaValueText = `${stage}, ${counted(rows)} rows read`;
  if (fraction === null) ui.progress.removeAttribute("value");
  else ui.progress.value = fraction;
}

function setBusy(isBusy, status) {
  ui.progress.hidden = !isBusy;
  ui.progress.removeAttribute("value");
  ui.result.ariaBusy = isBusy;
  ui.status.textContent = status;
}

async function cluster() {
  if (!file || !ui.settings.reportValidity()) return;
  running?.abort();
  const { signal } = running = new AbortController();
  const isPicture = file.type.startsWith("image/");
  ui.standardize.disabled = isPicture;
  ui.error.textContent = ui.warnings.textContent = "";
  setBusy(true, `Clustering ${file.name}…`);
  const k = ui.k.valueAsNumber, standardize = ui.standardize.checked;
  const options = { k, standardize, pool, signal, onProgress, onWarning };
  try {
    const job = isPicture ? clusterPicture : clusterTable;
    const { model, unit, view } = await job(file, options, showError);
    if (signal.aborted) return;
    ui.result.replaceChildren(...view);
    setBusy(
      false,
      `${file.name}: ${
        counted(model.rows)
      } ${unit}, k = ${model.centers.length}, ` +
        `${model.seconds.total.toFixed(2)} s on ` +
        (model.workers > 1 ? `${model.workers} workers.` : "one thread."),
    );
  } catch (error) {
    if (signal.aborted) return;
    ui.result.replaceChildren();
    setBusy(false, "");
    showError(error);
  }
}

ui.settings.onsubmit = (event) => event.preventDefault();
ui.settings.onchange = () => {
  file = ui.file.files[0] ?? file;
  cluster();
};
document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  if (event.dataTransfer.files.length === 0) return;
  ui.file.files = event.dataTransfer.files;
  [file] = ui.file.files;
  cluster();
};
