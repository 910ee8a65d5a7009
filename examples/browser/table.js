// Clusters the rows of a file in any format, and shows the centers.

import { downloadButton, element } from "./dom.js";
import {
  assign,
  fit,
  readBatches,
  report,
  writeBatches,
} from "./dualmeans/mod.js";

const MAX_COLUMNS = 24;

const numbers = new Intl.NumberFormat("en", {
  maximumSignificantDigits: 4,
  maximumFractionDigits: 0,
  roundingPriority: "morePrecision",
});

function centersTable({ features, centers, counts, rows }) {
  const names = features.flatMap(({ name, width }) =>
    Array.from({ length: width }, (_, i) => width > 1 ? `${name}[${i}]` : name)
  );
  const heads = ["Cluster", "Rows", ...names.slice(0, MAX_COLUMNS)]
    .map((name) => element("th", { scope: "col" }, name));
  const lines = centers.map((center, i) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, i),
      element(
        "td",
        {},
        numbers.format(counts[i]),
        element("meter", { value: counts[i] / rows, ariaHidden: "true" }),
      ),
      ...center.slice(0, MAX_COLUMNS).map((value) =>
        element("td", {}, numbers.format(value))
      ),
    )
  );
  const caption = names.length > MAX_COLUMNS
    ? `Centers, in the first ${MAX_COLUMNS} of ${names.length} columns`
    : "Centers";
  return element(
    "div",
    { className: "scroll", tabIndex: 0, role: "region", ariaLabel: caption },
    element(
      "table",
      {},
      element("caption", { className: "quiet" }, caption),
      element("thead", {}, element("tr", {}, ...heads)),
      element("tbody", {}, ...lines),
    ),
  );
}

export async function clusterTable(file, options, onError) {
  const { pool, onWarning } = options;
  const rows = () => readBatches(file, { onWarning });
  const model = await fit(rows(), { ...options, missing: "skip" });
  const labelled = () =>
    new Response(
      rows()
        .pipeThrough(assign(model, { pool, onWarning }))
        .pipeThrough(writeBatches({ format: "csv" })),
    ).blob();
  const page = async () =>
    new Blob([await report(rows(), model, { onWarning })], {
      type: "text/html",
    });
  const view = [
    centersTable(model),
    element(
      "div",
      { className: "row" },
      downloadButton(
        "Download labelled rows",
        "labelled.csv",
        labelled,
        onError,
      ),
      downloadButton("Download report", "report.html", page, onError),
    ),
  ];
  return { model, unit: "rows", view };
}
