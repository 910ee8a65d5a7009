"""Writes the same rows as pyarrow, pandas, Polars and DuckDB each save them."""

import datetime
import os
import sys
from decimal import Decimal

import duckdb
import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

os.chdir(sys.argv[1])
ROWS = 20_000
x = [i % 100 for i in range(ROWS)]
pairs = [[v, v + 0.5] for v in x]
text = [f"a text too long to be stored inline {v}" for v in x]

# Unused columns come first, so that the others must be found behind them.
common = {
    "text": pa.array(text),
    "label": pa.array(text).dictionary_encode(),
    "day": pa.array([datetime.date(2020, 1, 1)] * ROWS),
    "at": pa.array(x, pa.timestamp("ns")),
    "flag": pa.array([v > 5 for v in x]),
    "record": pa.array([{"a": v, "b": ["t"]} for v in x]),
    **{f"i{bits}": pa.array([-v for v in x], f"int{bits}") for bits in (8, 16, 32, 64)},
    **{f"u{bits}": pa.array(x, f"uint{bits}") for bits in (8, 16, 32, 64)},
    "f32": pa.array([v / 4 for v in x], pa.float32()),
    "gaps": pa.array([None if v == 7 else v / 4 for v in x]),
    "money": pa.array([Decimal(-v) / 100 for v in x], pa.decimal128(12, 2)),
    "fixed": pa.array(pairs, pa.list_(pa.float32(), 2)),
    "list": pa.array(pairs, pa.list_(pa.float64())),
    "large": pa.array(pairs, pa.large_list(pa.float64())),
}
table = pa.table(common)
rare = {
    "f16": pa.array(np.array(x, np.float16) / 4),
    "coded": pa.array([v / 4 for v in x]).dictionary_encode(),
    "money256": common["money"].cast(pa.decimal256(50, 2)),
}
exotic = {
    "view": pa.array(text, pa.string_view()),
    "runs": pc.run_end_encode(pa.array(x)),
    "list_view": pa.array(pairs, pa.list_view(pa.float64())),
    "nothing": pa.nulls(ROWS),
    "map": pa.array([[("k", v)] for v in x], pa.map_(pa.string(), pa.int8())),
}
everything = pa.table({**exotic, **common, **rare})

for codec in (None, "lz4", "zstd"):
    options = pa.ipc.IpcWriteOptions(compression=codec)
    for layout, open_writer in (("file", pa.ipc.new_file), ("stream", pa.ipc.new_stream)):
        with open_writer(f"pyarrow-{layout}-{codec}", everything.schema, options=options) as writer:
            for start, length in ((0, 0), (0, 13), (13, ROWS)):
                writer.write_batch(everything.to_batches()[0].slice(start, length))
    frame = pl.from_arrow(table)
    frame.write_ipc(f"polars-file-{codec}", compression=codec or "uncompressed")
    frame.write_ipc_stream(f"polars-stream-{codec}", compression=codec or "uncompressed")

for codec in ("none", "snappy", "gzip", "zstd", "lz4", "brotli"):
    pq.write_table(
        pa.table({**common, **rare}),
        f"pyarrow-parquet-{codec}",
        compression=codec,
        row_group_size=15_000,
        data_page_size=4096,
        data_page_version="2.0" if codec == "zstd" else "1.0",
    )
pl.from_arrow(table).write_parquet("polars-parquet")

indexed = table.to_pandas()
indexed.index = [3 * i * i for i in range(ROWS)]
indexed.to_feather("pandas-feather")
indexed.rename_axis("serial").to_parquet("pandas-parquet")

duckdb.register("samples", table)
duckdb.sql("select * from samples").write_parquet("duckdb-parquet")
result = duckdb.sql("select * from samples").to_arrow_table()
with pa.ipc.new_stream("duckdb-stream", result.schema) as writer:
    writer.write_table(result)

os.mkdir("dictionaries")
for name, deltas in (("delta", True), ("replaced", False)):
    batches = [
        pa.record_batch({"x": pa.DictionaryArray.from_arrays(keys, values)})
        for keys, values in (([1, 0], [5.0, 6.0]), ([2, 0], [5.0 if deltas else 4.0, 6.0, 7.0]))
    ]
    options = pa.ipc.IpcWriteOptions(emit_dictionary_deltas=deltas)
    with pa.ipc.new_stream(f"dictionaries/{name}", batches[0].schema, options=options) as writer:
        for batch in batches:
            writer.write_batch(batch)
