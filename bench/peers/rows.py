"""Reads and writes the benchmarks' Arrow streams, whose one column holds vectors."""

import os
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import numpy as np
import pyarrow as pa


def read_batches(path: str) -> Iterator[np.ndarray]:
    with pa.OSFile(path) as file:
        for batch in pa.ipc.open_stream(file):
            yield batch.column(0).flatten().to_numpy().reshape(batch.num_rows, -1)


def read_rows(path: str) -> np.ndarray:
    batches = list(read_batches(path))
    return batches[0] if len(batches) == 1 else np.concatenate(batches)


def to_unit(rows: np.ndarray) -> np.ndarray:
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def write_batches(sink: str | BinaryIO, dims: int, batches: Iterable[np.ndarray]) -> None:
    """Writes float32 rows as the column `features`."""
    schema = pa.schema([("features", pa.list_(pa.float32(), dims))])
    with pa.ipc.new_stream(sink, schema) as writer:
        for rows in batches:
            column = pa.FixedSizeListArray.from_arrays(rows.ravel(), dims)
            writer.write_batch(pa.record_batch([column], schema=schema))


def save_batches(path: str, dims: int, batches: Iterable[np.ndarray]) -> None:
    """Leaves a whole file or none, since one that exists is taken as cached."""
    write_batches(f"{path}.part", dims, batches)
    os.replace(f"{path}.part", path)
