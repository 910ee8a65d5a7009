"""Writes small files for the tests of Parquet and of damaged input."""

import base64
import datetime as dt
import os
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

os.chdir(sys.argv[1])
X = [1.5, 2.5, 9.5, 7.0]


def write(name, columns, **options):
    pq.write_table(pa.table({"x": X, **columns}), f"{name}.parquet", **options)


def write_arrow(name, columns, **options):
    table, options = pa.table({"x": X, **columns}), pa.ipc.IpcWriteOptions(**options)
    with pa.ipc.new_file(f"{name}.arrow", table.schema, options=options) as writer:
        writer.write_table(table)


def cases():
    write("crc", {}, write_page_checksum=True, compression="none", use_dictionary=False)
    write("duration", {"wait": pa.array([5, 900, 7, 800], pa.duration("s"))})
    far = {"at": pa.array([dt.datetime(9999, 12, 31)] * 4, pa.timestamp("us"))}
    write("far", far, use_deprecated_int96_timestamps=True, store_schema=False)
    fine = {"at": pa.array([1] * 4, pa.timestamp("ns"))}
    write("fine", fine, use_deprecated_int96_timestamps=True, store_schema=False)
    write("dots", {"": [3] * 4, "s": [{"p.q": 1, "p": {"q": 2}}] * 4})
    write("decimal", {"d": pa.array([Decimal("0.123456789012345680")] * 4, pa.decimal128(38, 18))})
    pq.write_table(pa.table([X, [10, 20, 30, 45]], ["a", "a"]), "dup.parquet")
    sizes = pd.Categorical(["L", "S", None, "L"], ["S", "M", "L"], ordered=True)
    pd.DataFrame({"x": X, "size": sizes}, index=[9, 3, 4, 1]).to_parquet("pandas.parquet")
    for bits, kind in ((128, pa.decimal128), (256, pa.decimal256)):
        write_arrow(f"dec{bits}", {"price": pa.array([Decimal("1.25")] * 4, kind(10, 2))})
    for name, values in (("da", [5]), ("db", [5, 0])):
        keys = pa.array([0, len(values) - 1] * 2, pa.int8())
        write_arrow(name, {"c": pa.DictionaryArray.from_arrays(keys, pa.array(values, pa.int32()))})
    span = pa.array([(1, 2, 2**40 + 3)] * 4, pa.month_day_nano_interval())
    end, never = pa.array([86_400] * 4, pa.time32("s")), pa.array([2**31 - 1] * 4, pa.date32())
    write_arrow("interval", {"span": span, "end": end, "never": never})

    import polars as pl

    wide = [pl.Series("s", [-(2**100)] * 4, pl.Int128), pl.Series("u", [2**128 - 1] * 4, pl.UInt128)]
    pl.DataFrame([pl.Series("x", X), *wide]).write_ipc("i128.arrow")

    # Row i holds i, in frames that end within pages and pages that are read in parts.
    count = np.arange(70_000)
    noise = np.random.default_rng(0).standard_normal(len(count))
    lists = pa.FixedSizeListArray.from_arrays(np.stack([count, noise], 1).ravel(), 2)
    long = pa.table({"x": count.astype(float), "gaps": pa.array(count, mask=count % 7 == 0), "v": lists})
    pq.write_table(long, "long.parquet", dictionary_pagesize_limit=50_000, max_rows_per_page=50_000)
    # The same rows with dictionaries that are read in parts, and keys that go back.
    back = np.where(count % 5, count, count // 2).astype("float32")
    pq.write_table(long.append_column("back", [back]), "coded.parquet")

    # So wide that several frames are decoded at once.
    few = count[:40_000]
    columns = {"n": pa.array(few, mask=few % 7 == 0), "text": pa.array(few.astype(str), mask=few % 3 == 0)}
    columns |= {"flag": pa.array(few % 2 == 0), "x": few.astype(float)}
    unused = dict.fromkeys(map(str, range(400)), pa.nulls(len(few), pa.float64()))
    pq.write_table(pa.table(columns | unused), "wide.parquet")

    floats = {"f": [float("nan"), None, 0.0, 2.5], "none": pa.nulls(4, pa.float32())}
    write("floats", floats)
    # The noted schema has the columns in another order than the file.
    stale = pa.table({"x": X, "n": [1, 2, 3, 4], "wait": [5, 6, 7, 8]})
    noted = pa.schema({"x": pa.float64(), "wait": pa.duration("s"), "n": pa.int64()})
    with pq.ParquetWriter("stale.parquet", stale.schema, store_schema=False) as writer:
        writer.write_table(stale)
        writer.add_key_value_metadata({"ARROW:schema": base64.b64encode(noted.serialize())})


def sound():
    """One file per codec and encoding, for the tests to damage."""
    columns = {
        "n": [1, None, 2**40, 4],
        "text": ["aa", "ab", None, "a text longer than a view"],
        "flag": [True, None, False, True],
        "v": pa.array([[1, 2], None, [3, 4], [5, None]], pa.list_(pa.float32())),
        "record": [{"d": Decimal("1.5"), "tags": ["a"]}, None, {"d": None, "tags": []}, {}],
    }
    plain = {"compression": "none", "store_schema": False, "write_statistics": False}
    write("plain", columns, **plain)
    for codec in ("snappy", "lz4", "zstd"):
        write(codec, columns, **plain | {"compression": codec, "use_dictionary": False})
    encodings = {"x": "BYTE_STREAM_SPLIT", "n": "DELTA_BINARY_PACKED", "text": "DELTA_BYTE_ARRAY"}
    encodings["record.tags.list.element"] = "DELTA_LENGTH_BYTE_ARRAY"
    write("delta", columns, **plain, column_encoding=encodings, use_dictionary=False, data_page_version="2.0")
    write("noted", columns)
    columns["coded"] = pa.array(columns["text"]).dictionary_encode()
    columns["view"] = pa.array(columns["text"], pa.string_view())
    for codec in (None, "lz4", "zstd"):
        write_arrow(str(codec), columns, compression=codec)


def readers():
    """Checks what `assign` has made of the cases."""
    import duckdb
    import polars as pl

    before, after = pd.read_parquet("pandas.parquet"), pd.read_parquet("pandas.out.parquet")
    pd.testing.assert_frame_equal(after.drop(columns=["cluster", "distance"]), before)
    group = pq.read_metadata("floats.out.parquet").row_group(0)
    some, none = group.column(1).statistics, group.column(2).statistics
    assert (repr(some.min), some.max, some.null_count) == ("-0.0", 2.5, 1), some
    assert (none.has_min_max, none.null_count) == (False, 4), none
    values = pq.read_table("floats.out.parquet", columns=["f", "none"]).to_pydict()
    assert repr(values) == repr({"f": [float("nan"), None, 0.0, 2.5], "none": [None] * 4}), values
    for name in ("pandas", "duration", "dots", "decimal", "long"):
        for read in (pq.read_table, pl.read_parquet, lambda it: duckdb.read_parquet(it).to_arrow_table()):
            before, after = read(f"{name}.parquet"), read(f"{name}.out.parquet")
            for i in range(before.shape[1]):
                ours, theirs = (it[:, i] if read == pl.read_parquet else it[i] for it in (after, before))
                assert ours.equals(theirs), (name, i, ours, theirs)


globals()[sys.argv[2]]()
