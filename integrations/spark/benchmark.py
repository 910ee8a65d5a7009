"""Compares `fit` with MLlib's KMeans on one local cluster and one Parquet table.

Run test.sh once, then: .cache/spark/venv/bin/python integrations/spark/benchmark.py
MLlib's block solver is at its best with a native BLAS, as libblas.so.3.

With `--vectors FILE` it compares `fit` with one machine instead, on an Arrow
stream of real vectors such as `deno task bench vectors` leaves in .cache/bench/.
"""

import argparse
import json
import subprocess
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from deno import find_deno_bin
from pyspark.ml.clustering import KMeans
from pyspark.ml.functions import array_to_vector

from dualmeans_spark import fit
from dualmeans_spark._program import call
from dualmeans_spark._tree import Scanner
from local_cluster import EXECUTORS, start_cluster

ROOT = Path(__file__).resolve().parents[2]
CACHE = ROOT / ".cache" / "spark"
DIMS = 16
K = 100
GROUPS = 200
FAN_IN = 16
PARTITION_ROWS = 1_000_000
# Room for MLlib to keep its copy of 20 million rows in memory.
EXECUTOR_MIB = 6144
# A cost of opening this high keeps each file a partition of its own.
SETTINGS = {"spark.sql.files.openCostInBytes": "128m"}
VECTOR_PARTITIONS = 8


def generate(partitions):
    """Overlapping Gaussian groups of uneven size, a file per partition."""
    means = 2 * np.random.default_rng(0).normal(size=(GROUPS, DIMS))
    CACHE.joinpath("data").mkdir(parents=True, exist_ok=True)
    paths = [CACHE / "data" / f"{i}.parquet" for i in range(partitions)]
    for i, path in enumerate(paths):
        if path.exists():
            continue
        random = np.random.default_rng(i + 1)
        groups = (GROUPS * random.random(PARTITION_ROWS) ** 1.5).astype(int)
        rows = means[groups] + random.normal(size=(PARTITION_ROWS, DIMS))
        vectors = pa.FixedSizeListArray.from_arrays(rows.astype("f4").ravel(), DIMS)
        draft = path.with_suffix(".part")
        pq.write_table(pa.table({"features": vectors}), draft, use_dictionary=False)
        draft.replace(path)
    return paths


def cost_of(centers, paths):
    """The cost by NumPy in float64, so that neither side judges itself."""
    total, squares = 0.0, (centers**2).sum(1)
    for path in paths:
        for batch in pq.ParquetFile(path).iter_batches(2048):
            rows = batch[0].flatten().to_numpy().reshape(len(batch), -1).astype("f8")
            total += (rows**2).sum() + (rows @ (-2 * centers.T) + squares).min(1).sum()
    return total


def timed(action):
    started = perf_counter()
    return action(), perf_counter() - started


def report_parts(df, model, partitions):
    """What one partition and one merge take, to estimate larger jobs from."""
    request = {"origin": "summaries", "options": {"k": K}}
    scanner = Scanner(df, df.columns, FAN_IN)
    summary = scanner.scan("summarize", "summarize", request)[0]
    _, merge = timed(lambda: call("summarize", request, [summary] * FAN_IN))
    share = EXECUTORS / partitions
    print(f"per partition of {PARTITION_ROWS:,} rows, on one core:")
    print(f"  summary: {model.seconds['summarize'] * share:.2f} s, {len(summary):,} B")
    print(f"  pass: {model.seconds['reread'] / 2 * share:.2f} s")
    print(f"merge of {FAN_IN} summaries: {merge:.2f} s")
    print(f"solve: {model.seconds['solve']:.2f} s", flush=True)


def fit_ours(df, k=K, **options):
    model = fit(df, k, **options)
    return model.centers, model


def fit_mllib(df, iterations, solver):
    # MLlib refuses arrays from Parquet, and would convert others in the same way.
    vectors = df.select(array_to_vector("features").alias("features"))
    model = KMeans(k=K, seed=0, maxIter=iterations, solver=solver).fit(vectors)
    print(f"MLlib took {model.summary.numIter} iterations")
    return np.array(model.clusterCenters()), model


def race(spark, paths, iterations):
    df = spark.read.parquet(*map(str, paths))
    # dualmeans goes first, and so pays for the JVMs' warming up.
    contenders = {
        "dualmeans": partial(fit_ours, df),
        "dualmeans, passes=0": partial(fit_ours, df, passes=0),
        "MLlib KMeans": partial(fit_mllib, df, iterations, "auto"),
        "MLlib KMeans, block": partial(fit_mllib, df, iterations, "block"),
    }
    centers, models, seconds = {}, {}, {}
    for name, contender in contenders.items():
        (centers[name], models[name]), seconds[name] = timed(contender)
        print(f"{name}: {seconds[name]:.1f} s", flush=True)
    one_partition = spark.read.parquet(str(paths[0]))
    report_parts(one_partition, models["dualmeans"], len(paths))
    return centers, seconds


def split(vectors, folder):
    """Consecutive parts of an Arrow stream, a Parquet file per partition."""
    table = pa.ipc.open_stream(pa.memory_map(str(vectors))).read_all()
    size = -(-len(table) // VECTOR_PARTITIONS)
    paths = [Path(folder, f"{i}.parquet") for i in range(VECTOR_PARTITIONS)]
    for i, path in enumerate(paths):
        pq.write_table(table.slice(i * size, size), path, use_dictionary=False)
    return paths


def fit_on_one_machine(vectors, k):
    options = ["-k", str(k), "--format", "json"]
    command = [find_deno_bin(), "run", "-A", ROOT / "cli.ts", "fit", vectors, *options]
    return np.array(json.loads(subprocess.check_output(command))["centers"])


def report(centers, seconds, paths, reference):
    costs = {name: cost_of(centers[name], paths) for name in centers}
    print(f"| | seconds | time / {reference} | cost | cost / {reference} |")
    print("|---|---|---|---|---|")
    for name in centers:
        time, cost = seconds[name], costs[name]
        print(
            f"| {name} | {time:.1f} | {time / seconds[reference]:.2f} "
            f"| {cost:.5e} | {cost / costs[reference]:.4f} |"
        )


def compare_with_one_machine(vectors, k):
    centers, seconds, reference = {}, {}, "one machine"
    alone = partial(fit_on_one_machine, vectors, k)
    centers[reference], seconds[reference] = timed(alone)
    with TemporaryDirectory() as folder:
        paths = split(vectors, folder)
        with start_cluster(EXECUTOR_MIB, SETTINGS) as spark:
            df = spark.read.parquet(*map(str, paths))
            for name, options in {
                "Spark": {},
                "Spark, passes=0": {"passes": 0},
            }.items():
                contender = partial(fit_ours, df, k, **options)
                (centers[name], _), seconds[name] = timed(contender)
        print(f"\n{vectors.stem} in {VECTOR_PARTITIONS} partitions, k = {k}")
        report(centers, seconds, paths, reference)


def compare_with_mllib(partitions, iterations):
    paths = generate(partitions)
    with start_cluster(EXECUTOR_MIB, SETTINGS) as spark:
        centers, seconds = race(spark, paths, iterations)
    print(f"\n{partitions} million rows x {DIMS}, k = {K}")
    report(centers, seconds, paths, "MLlib KMeans")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--millions", type=int, default=20, help="of rows")
    parser.add_argument("--iterations", type=int, default=20, help="MLlib's maxIter")
    parser.add_argument("--vectors", type=Path, help="an Arrow stream of vectors")
    parser.add_argument("-k", type=int, default=256, help="clusters, with --vectors")
    args = parser.parse_args()
    if args.vectors:
        compare_with_one_machine(args.vectors, args.k)
    else:
        compare_with_mllib(args.millions, args.iterations)


if __name__ == "__main__":
    main()
