"""Makes the inputs of csv_output.ts, and writes labelled rows as its peers do.

csv_output.py generate FOLDER ROWS
csv_output.py pyarrow|polars LABELLED.arrow OUT.csv
"""

import sys
import time

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pyarrow.feather
import pyarrow.parquet


def generate(folder, rows):
    random = np.random.default_rng(0)
    centers = random.uniform(-50, 50, (10, 8))
    points = centers[random.integers(10, size=rows)] + random.normal(size=(rows, 8))
    for kind in ("float64", "float32"):
        table = pa.table({f"x{i}": points[:, i].astype(kind) for i in range(8)})
        pa.feather.write_feather(table, f"{folder}/{kind}.arrow", "uncompressed")
        pa.parquet.write_table(table, f"{folder}/{kind}.parquet")


def convert(peer, source, target):
    start = time.perf_counter()
    if peer == "polars":
        pl.read_ipc(source).write_csv(target)
    else:
        pa.csv.write_csv(pa.feather.read_table(source), target)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    action, first, second = sys.argv[1:]
    if action == "generate":
        generate(first, int(second))
    else:
        convert(action, first, second)
