// Many groups in one table, against scikit-learn's best of ten in each group.
import { tableFromArrays, tableToIPC } from "npm:apache-arrow@21.2.0";
import { fit } from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";
import { sum } from "../../src/base/sums.ts";
import { seededNormal } from "../generate.ts";
import { installPeers, measure, pythonCommand } from "../processes.ts";
import { printHeader, printRow, ratio, rounded } from "../report.ts";

interface Workload {
  readonly name: string;
  readonly sizes: readonly number[];
  readonly dims: number;
  readonly k: number;
  /** Of each group's k means, in units of the noise around them. */
  readonly spread: number;
}

const equal = (groups: number, rows: number): number[] =>
  new Array(groups).fill(rows);

const WORKLOADS: readonly Workload[] = [
  { name: "10,000 × 100", sizes: equal(10_000, 100), dims: 4, k: 5, spread: 3 },
  {
    name: "1,000 × 100, noise",
    sizes: equal(1_000, 100),
    dims: 8,
    k: 8,
    spread: 0,
  },
  { name: "200 × 2,000", sizes: equal(200, 2_000), dims: 6, k: 10, spread: 2 },
  {
    name: "500,000 and 1,000 × 20",
    sizes: [500_000, ...equal(1_000, 20)],
    dims: 4,
    k: 8,
    spread: 2,
  },
];

/** Each group has means of its own, and the rows of all are shuffled. */
function generate(
  { sizes, dims, k, spread }: Workload,
): Record<string, Int32Array | Float64Array> {
  const normal = seededNormal(1), random = seededRandom(2);
  const group = Int32Array.from(sizes.flatMap((rows, g) => equal(rows, g)));
  for (let i = group.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [group[i], group[j]] = [group[j], group[i]];
  }
  const owners = group.map((g) => g * k + Math.floor(random() * k));
  const columns = Array.from({ length: dims }, (_, dim) => {
    const means = Float64Array.from({ length: sizes.length * k }, normal);
    return [
      `x${dim}`,
      Float64Array.from(owners, (it) => spread * means[it] + normal()),
    ];
  });
  return { group, ...Object.fromEntries(columns) };
}

export async function compareGroups(): Promise<void> {
  installPeers();
  printHeader(
    "groups × rows",
    "columns",
    "k",
    "seconds",
    "scikit-learn",
    "speed",
    "cost",
    "worse in",
  );
  for (const workload of WORKLOADS) {
    const { name, dims, k } = workload;
    const table = tableFromArrays(generate(workload));
    const model = await fit(table, { k, by: "group", onWarning() {} });
    const path = Deno.makeTempFileSync();
    Deno.writeFileSync(path, tableToIPC(table));
    const peer: { seconds: number; costs: number[] } = JSON.parse(
      measure(pythonCommand("groups.py", path, String(k)))!.output,
    );
    Deno.removeSync(path);
    const worse = model.by!.groups.filter(({ start, clusters }, g) =>
      sum(model.costs.slice(start, start + clusters)) >
        peer.costs[g] * (1 + 1e-6)
    );
    printRow(
      name,
      dims,
      k,
      rounded(model.seconds.total),
      rounded(peer.seconds),
      `${ratio(peer.seconds, model.seconds.total, 1)}×`,
      ratio(model.cost, sum(peer.costs), 4),
      worse.length,
    );
  }
}
