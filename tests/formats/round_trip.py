"""Writes tables of seeded, nested types, and checks their labelled copies against pyarrow.

Usage: round_trip.py write|check FOLDER FIRST_SEED SEEDS
"""

import base64
import csv
import datetime as dt
import io
import json
import os
import random
import struct
import sys
import uuid
from decimal import Decimal, getcontext

import pyarrow as pa
import pyarrow.parquet as pq

getcontext().prec = 100
T = pa.types
DIGITS = {"s": 0, "ms": 3, "us": 6, "ns": 9}
NAMES = ["a", "p.q", "p", "q", "__proto__", "é b", "list", "element", "array"]
TEXTS = ["", "a", "\ufeffmark", 'say "x", y', "two\nlines", "😀é" * 9, "\x00", "007"]
FLOATS = [0.0, -0.0, 0.1, -2.5, 1e-7, 6e4, float("inf"), float("nan")]
LEAVES = [
    *(pa.type_for_alias(f"{sign}int{bits}") for sign in ("", "u") for bits in (8, 16, 32, 64)),
    *(pa.float16(), pa.float32(), pa.float64(), pa.bool_(), pa.null()),
    *(pa.string(), pa.large_string(), pa.string_view()),
    *(pa.binary(), pa.large_binary(), pa.binary_view(), pa.binary(3)),
    *(pa.decimal32(7, 2), pa.decimal64(18, 0), pa.decimal128(10, 2), pa.decimal128(38, 18)),
    *(pa.decimal256(10, 2), pa.decimal256(76, 5), pa.date32(), pa.date64()),
    *(pa.time32("s"), pa.time32("ms"), pa.time64("us"), pa.time64("ns")),
    *(pa.timestamp(unit, zone) for unit in DIGITS for zone in (None, "Asia/Tokyo")),
    *(pa.duration(unit) for unit in DIGITS),
    pa.dictionary(pa.int8(), pa.string()),
]


def is_list(kind):
    return T.is_list(kind) or T.is_large_list(kind) or T.is_fixed_size_list(kind)


def least_depth(kind):
    # pyarrow itself loses nested views, and the null type deep within a column.
    return 3 if "view" in str(kind) else 2 * T.is_null(kind)


def make_field(rng, name, depth):
    shape = rng.randrange(8) if depth else 7

    def inner(name):
        return make_field(rng, name, depth - 1)

    if shape < 3:
        kind = [pa.list_, pa.large_list, lambda item: pa.list_(item, 2)][shape](inner("item"))
    elif shape == 3:
        kind = pa.struct([inner(it) for it in rng.sample(NAMES, rng.randint(1, 3))])
    elif shape == 4:
        kind = pa.map_(rng.choice([pa.string(), pa.int16()]), inner("value"))
    else:
        kind = rng.choice([it for it in LEAVES if depth >= least_depth(it)])
    # pyarrow cannot write a required field below a null struct or fixed list.
    return pa.field(name, kind, depth < 3 or T.is_null(kind) or rng.random() < 0.7)


def make_value(rng, field, nulls):
    kind = field.type

    def between(low, high):
        return rng.choice([low, high, rng.randint(low, high)])

    if T.is_null(kind) or (field.nullable and rng.random() < nulls):
        return None
    if T.is_map(kind):
        keys = [make_value(rng, kind.key_field, 0) for _ in range(rng.randrange(3))]
        return [(key, make_value(rng, kind.item_field, nulls)) for key in dict.fromkeys(keys)]
    if is_list(kind):
        length = getattr(kind, "list_size", None) or rng.choice([0, 1, 2, 11])
        return [make_value(rng, kind.value_field, nulls) for _ in range(length)]
    if T.is_struct(kind):
        return {it.name: make_value(rng, it, nulls) for it in kind}
    if T.is_integer(kind):
        low = -(2 ** (kind.bit_width - 1)) if T.is_signed_integer(kind) else 0
        return between(low, low + 2**kind.bit_width - 1)
    if T.is_floating(kind):
        return rng.choice(FLOATS)
    if T.is_boolean(kind):
        return rng.random() < 0.5
    if T.is_decimal(kind):
        return Decimal(between(1 - 10**kind.precision, 10**kind.precision - 1)).scaleb(-kind.scale)
    if T.is_date(kind):
        return dt.date.fromordinal(between(1, dt.date.max.toordinal()))
    if T.is_time(kind):
        return between(0, 86_400 * 10 ** DIGITS[kind.unit] - 1)
    if T.is_temporal(kind):
        most = min(2**63 - 1, 6 * 10 ** (10 + DIGITS[kind.unit]))
        return between(-most, most)
    if T.is_fixed_size_binary(kind):
        return rng.randbytes(kind.byte_width)
    return rng.randbytes(rng.choice([0, 2, 30])) if "binary" in str(kind) else rng.choice(TEXTS)


def write(seed):
    rng = random.Random(seed)
    rows, nulls = rng.choice([1, 9, 70]), rng.choice([0, 0.2, 0.2, 0.8])
    fields = [make_field(rng, name, 3) for name in NAMES]
    arrays = [pa.array([make_value(rng, it, nulls) for _ in range(rows)], it.type) for it in fields]
    keys = pa.array([rng.randbytes(16) for _ in range(rows)], pa.uuid())
    schema = pa.schema([("x", pa.float64()), *fields, ("key", keys.type)], {"owner": "me"})
    table = pa.table([pa.array(range(rows), pa.float64()), *arrays, keys], schema=schema)
    options = pa.ipc.IpcWriteOptions(compression=rng.choice([None, "lz4", "zstd"]))
    with pa.ipc.new_file(f"{seed}.arrow", schema, options=options) as writer:
        writer.write_table(table, max_chunksize=33)
    pq.write_table(
        table,
        f"{seed}.parquet",
        compression=rng.choice(["none", "snappy", "gzip", "zstd", "lz4", "brotli"]),
        data_page_version=rng.choice(["1.0", "2.0"]),
        use_dictionary=rng.random() < 0.6,
        dictionary_pagesize_limit=rng.choice([16, 2**20]),
        store_decimal_as_integer=rng.random() < 0.5,
        write_page_checksum=rng.random() < 0.5,
        row_group_size=40,
        data_page_size=32,
        write_batch_size=5,
    )


def clock(count, unit):
    seconds, fraction = divmod(count, 10 ** DIGITS[unit])
    text = (dt.datetime(1970, 1, 1) + dt.timedelta(seconds=seconds)).isoformat()
    return f"{text}.{fraction:0{DIGITS[unit]}}" if fraction else text


def shown(scalar):
    """The value as the manual says that JSON has it, with floats as floats."""
    kind = scalar.type
    if not scalar.is_valid:
        return None
    if T.is_map(kind) or is_list(kind):
        return [shown(it) for it in scalar.values]
    if T.is_struct(kind):
        return {name: shown(it) for name, it in scalar.items()}
    if T.is_timestamp(kind):
        return clock(scalar.value, kind.unit) + ("Z" if kind.tz else "")
    if T.is_time(kind):
        return clock(scalar.value, kind.unit)[11:]
    value = scalar.value if T.is_duration(kind) else scalar.as_py()
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    return str(value) if isinstance(value, (dt.date, uuid.UUID)) else value


def same(found, wanted):
    if isinstance(wanted, float):
        if wanted != wanted:
            return found is None or found != found
        return struct.pack("d", float(found)) == struct.pack("d", wanted)
    if isinstance(wanted, dict):
        return list(found) == list(wanted) and same([*found.values()], [*wanted.values()])
    if isinstance(wanted, list):
        return len(found) == len(wanted) and all(map(same, found, wanted))
    return found == wanted


def from_csv(cell, wanted):
    if isinstance(wanted, str):
        # A quote guards what a spreadsheet would take for a formula.
        return cell if cell == wanted else cell.removeprefix("'")
    if cell in ("", "NaN", "Infinity"):
        return float(cell) if cell else None
    return json.loads(cell, parse_float=Decimal)


def read(path):
    return pq.read_table(path) if path.endswith("parquet") else pa.ipc.open_file(path).read_all()


def check(path):
    table = read(path)
    copy = io.BytesIO()
    pq.write_table(table, copy)
    typed = {"arrow": read(f"{path}.arrow"), "parquet": read(f"{path}.parquet")}
    with open(f"{path}.json", encoding="utf-8") as file:
        objects = [json.loads(line, parse_float=Decimal) for line in file]
    with open(f"{path}.csv", encoding="utf-8", newline="") as file:
        records = list(csv.DictReader(file))
    # read_table on a Python object leaves threads that can abort the exit.
    for field in pq.read_schema(copy):
        name = field.name
        wanted = [shown(it) for it in table[name]]
        found = {key: [shown(it) for it in out[name]] for key, out in typed.items()}
        found["json"] = [it[name] for it in objects]
        pairs = zip(records, wanted, strict=True)
        found["csv"] = [from_csv(it[name], value) for it, value in pairs]
        for key, values in found.items():
            assert same(values, wanted), (path, key, field, values, wanted)
        assert typed["parquet"].field(name) == field, (path, typed["parquet"].field(name), field)
    for out in typed.values():
        # What pyarrow builds below a null struct may fail its own full check.
        out.validate(full=path.endswith("parquet"))
        assert out.schema.metadata[b"owner"] == b"me"
        assert out["cluster"].to_pylist() == [int(x > 5) for x in range(len(table))]


action, folder, first, count = sys.argv[1:]
os.chdir(folder)
for seed in range(int(first), int(first) + int(count)):
    if action == "write":
        write(seed)
    else:
        check(f"{seed}.arrow")
        check(f"{seed}.parquet")
