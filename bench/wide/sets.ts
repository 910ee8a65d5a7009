// Real vectors, made once and cached. peers/real_vectors.py credits them.
import { existsSync } from "node:fs";
import { RecordBatchReader } from "npm:apache-arrow@21.2.0";
import { FASHION_MNIST } from "../data.ts";
import { CACHE, measure, pythonCommand } from "../processes.ts";
import { type Choices, narrow, type Workload } from "../workloads.ts";

/** A workload whose rows lie in an Arrow stream of one float32 batch. */
export interface Task extends Required<Workload> {
  readonly input: string;
  readonly rows: number;
  readonly dims: number;
}

const SETS = ["minilm-tokens", "bert-tokens", "glosses", "fashion-mnist"];
/** A file that a set is made from, and the Debian package that holds it. */
const SOURCES: Record<string, [string, string]> = {
  "glosses": ["/usr/share/wordnet/data.noun", "wordnet-base"],
  "fashion-mnist": [FASHION_MNIST, "dataset-fashion-mnist"],
};

/** The file of a set, or null if this machine cannot make it. */
export function cachedVectors(dataset: string): string | null {
  const input = `${CACHE}/${dataset}.arrows`;
  if (existsSync(input)) return input;
  const [source, owner] = SOURCES[dataset] ?? [];
  if (source && !existsSync(source)) {
    console.error(
      `The set ${dataset} is absent, so it is skipped. Install Debian's ${owner}.`,
    );
    return null;
  }
  measure(pythonCommand("real_vectors.py", dataset, input));
  return input;
}

/** The listed workloads that `only` names, and any other `set:k` in it. */
function choose(
  listed: readonly Workload[],
  only: Choices["only"],
): Workload[] {
  const others = (only ?? [])
    .filter((name) => narrow(listed, [name]).length === 0)
    .map((name) => name.split(":"))
    .map(([dataset, k]) => ({ dataset, k: Number(k) }))
    .filter(({ dataset, k }) => SETS.includes(dataset) && k > 0);
  return [...narrow(listed, only), ...others];
}

export function* prepareTasks(
  listed: readonly Workload[],
  { only }: Choices,
): Iterable<Task> {
  const workloads = choose(listed, only);
  if (workloads.length === 0) console.error(`No real vectors match ${only}`);
  for (const { dataset, k, metric = "euclidean" } of workloads) {
    const input = cachedVectors(dataset);
    if (!input) continue;
    const [batch] = RecordBatchReader.from(Deno.readFileSync(input));
    const dims: number = batch.schema.fields[0].type.listSize;
    yield { dataset, k, metric, input, rows: batch.numRows, dims };
  }
}

export function titleOf({ dataset, rows, dims, k, metric }: Task): string {
  const shape = `${rows.toLocaleString("en")} × ${dims}`;
  return `${dataset}, ${shape}, k = ${k}${
    metric === "cosine" ? ", cosine" : ""
  }`;
}
