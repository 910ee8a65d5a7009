"""Labels columns of every Arrow and Parquet type, and checks them with pyarrow.

Usage: every_type.py CHECK FOLDER MODEL COMMAND...
"""

import datetime as dt
import io
import json
import subprocess
import sys
import uuid
from decimal import Decimal

import polars
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

check, folder, model, *command = sys.argv[1:]
NANOS = 1_700_000_000_123_456_789
KEY = uuid.UUID(int=2**100 + 5)
LONG = "é" * 20

# Per column: its type, two values, and their JSON if it differs. The third row is null.
COMMON = {
    "big": (pa.int64(), [2**63 - 1, -(2**53) - 1]),
    "unsigned": (pa.uint64(), [2**64 - 1, 0]),
    "u32": (pa.uint32(), [2**32 - 1, 0]),
    "tiny": (pa.int8(), [-128, 1]),
    "single": (pa.float32(), [0.5, -2.0]),
    "half": (pa.float16(), [0.5, -2.0]),
    "flag": (pa.bool_(), [True, False]),
    "text": (pa.string(), [LONG, ""]),
    "bytes": (pa.binary(), [b"\xff\x00", b""], ["/wA=", ""]),
    "fixed": (pa.binary(2), [b"\xff\x00", b"ab"], ["/wA=", "YWI="]),
    "money": (pa.decimal128(38, 2), [Decimal("1" * 26 + ".01"), Decimal("-0.05")]),
    "wide": (pa.decimal256(50, 1), [Decimal("7" * 45 + ".5"), Decimal("-1.0")]),
    "day": (pa.date32(), [dt.date(1969, 7, 20), 0], ["1969-07-20", "1970-01-01"]),
    "clock": (pa.time64("us"), [1, 3_600_000_000], ["00:00:00.000001", "01:00:00"]),
    "local": (pa.timestamp("ms"), [-1, 0], ["1969-12-31T23:59:59.999", "1970-01-01T00:00:00"]),
    "instant": (
        pa.timestamp("ns", "UTC"),
        [NANOS, 0],
        ["2023-11-14T22:13:20.123456789Z", "1970-01-01T00:00:00Z"],
    ),
    "lists": (pa.list_(pa.list_(pa.int64())), [[[1, None], [], None], []]),
    "record": (
        pa.struct([("a", pa.decimal128(4, 1)), ("b", pa.list_(pa.string()))]),
        [{"a": Decimal("1.5"), "b": ["x"]}, {"a": None, "b": None}],
    ),
    "map": (
        pa.map_(pa.int32(), pa.string()),
        [[(2, "b"), (1, None)], []],
        [[{"key": 2, "value": "b"}, {"key": 1, "value": None}], []],
    ),
}
ARROW_ONLY = {
    "view": (pa.string_view(), [LONG, "a"]),
    "large": (pa.large_list(pa.large_string()), [["a"], []]),
    "pair": (pa.list_(pa.int16(), 2), [[1, 2], [3, None]]),
    "small": (pa.decimal32(5, 2), [Decimal("1.25"), Decimal("-3.00")]),
    "span": (pa.duration("ns"), [NANOS, -1]),
    "category": (pa.dictionary(pa.int8(), pa.string()), ["b", "a"]),
    "nothing": (pa.null(), [None, None]),
}


def table_of(columns):
    arrays = {name: pa.array([*it[1], None], it[0]) for name, it in columns.items()}
    return pa.table({"x": [1.0, 8.0, 3.0], **arrays}, metadata={"owner": "me"})


def assign(inputs, output):
    path = f"{folder}/{output}"
    subprocess.run([*command, "assign", *inputs, "--model", model, "--output", path], check=True)
    return path


def write(table, name, new, **options):
    options = pa.ipc.IpcWriteOptions(**options)
    with new(f"{folder}/{name}", table.schema, options=options) as writer:
        writer.write_table(table, max_chunksize=2)
    return f"{folder}/{name}"


def expect_table(labelled, table, check_metadata):
    labelled.validate(full=True)
    copies = len(table) // 3
    assert labelled["cluster"].to_pylist() == [0, 1, 0] * copies
    assert labelled["distance"].to_pylist() == [1, 2, 3] * copies
    kept = labelled.drop_columns(["cluster", "distance"])
    assert kept.schema.equals(table.schema, check_metadata), kept.schema
    for name in table.column_names:
        assert kept[name].equals(table[name]), (name, kept[name])


def expect_json(path, columns):
    rows = [json.loads(line, parse_float=Decimal) for line in open(path, encoding="utf-8")]
    for name, it in columns.items():
        found = [row[name] for row in rows]
        assert found == [*it[-1], None], (name, found)


def arrow():
    table = table_of(COMMON | ARROW_ONLY)
    kinds = pa.array([0, 1, 0], pa.int8())
    for name, array in {
        "runs": pc.run_end_encode(pa.array(["a", "a", None])),
        "windows": pa.array([[1], None, [2, 3]], pa.list_view(pa.int8())),
        "either": pa.UnionArray.from_sparse(kinds, [pa.array([1, 2, 3]), pa.array(list("abc"))]),
        "key": pa.array([KEY.bytes, None, None], pa.uuid()),
    }.items():
        table = table.append_column(pa.field(name, array.type, metadata={"unit": "m"}), array)
    inputs = [
        write(table, "plain", pa.ipc.new_stream),
        write(table, "zstd", pa.ipc.new_file, compression="zstd"),
        write(table, "lz4", pa.ipc.new_stream, compression="lz4"),
    ]
    all_rows = pa.concat_tables([table] * 3)
    expect_table(pa.ipc.open_file(assign([inputs[1]] * 3, "out.arrow")).read_all(), all_rows, True)
    expect_table(pa.ipc.open_stream(assign(inputs, "out.arrows")).read_all(), all_rows, True)
    empty = write(pa.Table.from_batches([], table.schema), "empty", pa.ipc.new_stream)
    expect_table(pa.ipc.open_file(assign([empty], "out.arrow")).read_all(), table[:0], True)


def from_polars():
    frame = polars.DataFrame({"x": [1, 8], "text": [LONG, None], "tag": ["a", "b"]})
    frame = frame.cast({"tag": polars.Categorical})
    frame.write_ipc(f"{folder}/in", compression="zstd")
    expected = frame.with_columns(cluster=polars.Series([0, 1]), distance=polars.Series([1.0, 2.0]))
    with open(assign([f"{folder}/in"], "out.arrow"), "rb") as file:
        assert polars.read_ipc(io.BytesIO(file.read())).equals(expected)


def arrow_as_json():
    columns = COMMON | ARROW_ONLY
    expect_json(assign([write(table_of(columns), "in", pa.ipc.new_file)], "out.json"), columns)


def parquet():
    table, path = table_of(COMMON), f"{folder}/in"
    for options in [{"row_group_size": 2}, {"store_decimal_as_integer": True, "use_dictionary": False}]:
        pq.write_table(table, path, **options)
        expect_table(pa.ipc.open_file(assign([path], "out.arrow")).read_all(), table, False)
    pq.write_table(table.append_column("key", pa.array([KEY.bytes] * 2 + [None], pa.uuid())), path)
    expect_json(assign([path], "out.json"), COMMON | {"key": ([str(KEY)] * 2,)})
    table = table_of({"old": (pa.timestamp("ns"), [NANOS, -1])})
    pq.write_table(table, path, use_deprecated_int96_timestamps=True)
    expect_table(pa.ipc.open_file(assign([path], "out.arrow")).read_all(), table, False)
    pq.ParquetWriter(path, table.schema).close()
    expect_table(pa.ipc.open_file(assign([path], "out.arrow")).read_all(), table[:0], False)


globals()[check]()
