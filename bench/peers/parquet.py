"""Writes the inputs of suites/parquet.ts, and times pyarrow on them.

Usage: parquet.py write PATH ROWS DIMS TYPE flat|list WRITER, or parquet.py read PATH
"""

import sys
import time

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

BATCH_BYTES = 8 * 2**20


def write(path, rows, dims, dtype, shape, writer):
    rows, dims = int(rows), int(dims)
    values = np.random.default_rng(0).standard_normal(rows * dims, dtype=dtype)
    if shape == "flat":
        table = pa.table({f"c{i}": it for i, it in enumerate(values.reshape(dims, rows))})
    else:
        table = pa.table({"v": pa.FixedSizeListArray.from_arrays(values, dims)})
    with pa.ipc.new_stream(f"{path}.arrows", table.schema) as stream:
        stream.write_table(table, max_chunksize=BATCH_BYTES // (dims * values.itemsize))
    # Each writer keeps its defaults.
    if writer == "pyarrow":
        pq.write_table(table, f"{path}.parquet")
    elif writer == "Polars":
        import polars

        polars.from_arrow(table).write_parquet(f"{path}.parquet")
    else:
        import duckdb

        duckdb.from_arrow(table).write_parquet(f"{path}.parquet")


def read(path):
    """Prints the seconds of read_table, and of batches from a memory map, which are faster."""
    width = pq.read_metadata(path).row_group(0).total_byte_size
    rows = BATCH_BYTES * pq.read_metadata(path).row_group(0).num_rows // width

    def stream(batch_size):
        file = pq.ParquetFile(path, memory_map=True, pre_buffer=False)
        for _ in file.iter_batches(batch_size):
            pass

    ways = [lambda: pq.read_table(path), lambda: stream(rows), lambda: stream(8 * rows)]
    seconds = []
    for way in ways:
        start = time.perf_counter()
        way()
        seconds.append(time.perf_counter() - start)
    print(seconds[0], min(seconds))


{"write": write, "read": read}[sys.argv[1]](*sys.argv[2:])
