// One dimension, against Ckmeans. Each time is the least of a few runs on one thread.
import { fit } from "../../mod.ts";
import { toTable } from "../data.ts";
import { seededNormal } from "../generate.ts";
import { installPeers, measure, pythonCommand } from "../processes.ts";
import { printHeader, printRow, ratio, rounded } from "../report.ts";

const RUNS = 4;
const normal = seededNormal(1);
const WORKLOADS = [
  { name: "normal", rows: 200_000, ks: [2, 5, 10, 50], draw: normal },
  {
    name: "log-normal",
    rows: 200_000,
    ks: [5, 50],
    draw: (): number => Math.exp(2 * normal()),
  },
  { name: "normal", rows: 20_000, ks: [500], draw: normal },
  { name: "normal", rows: 2_000_000, ks: [5], draw: normal },
];

export async function compareOneDimension(): Promise<void> {
  installPeers();
  printHeader("values", "rows", "k", "seconds", "Ckmeans", "speed", "cost");
  for (const { name, rows, ks, draw } of WORKLOADS) {
    const values = Float64Array.from({ length: rows }, draw);
    const table = toTable({ name, rows, dims: 1, values });
    const path = Deno.makeTempFileSync();
    Deno.writeFileSync(path, new Uint8Array(values.buffer));
    for (const k of ks) {
      let seconds = Infinity, cost = NaN;
      for (let run = 0; run < RUNS; run++) {
        const model = await fit(table, { k, workers: 0, onWarning() {} });
        seconds = Math.min(seconds, model.seconds.total);
        cost = model.cost;
      }
      const command = pythonCommand("ckmeans.py", path, `${k}`, `${RUNS / 2}`);
      const peer = JSON.parse(measure(command)!.output);
      printRow(
        name,
        rows,
        k,
        rounded(seconds),
        rounded(peer.seconds),
        `${ratio(peer.seconds, seconds, 1)}×`,
        ratio(cost, peer.cost, 9),
      );
    }
    Deno.removeSync(path);
  }
}
