"""What runs on the executors. Each task is a pure function of its input."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np
import pyarrow as pa
from pyspark import TaskContext

from ._program import Request, call, start

_DISTANCE_BYTES = 8
_CLUSTER_BYTES = 4


def _with_origin(request: Request) -> Request:
    context = TaskContext.get()
    assert context is not None
    return {**request, "origin": f"partition {context.partitionId()}"}


def _with_rows(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    return (batch for batch in batches if batch.num_rows > 0)


def reduce_rows(
    command: str,
    request: Request,
    names: Sequence[str],
    batches: Iterable[pa.RecordBatch],
) -> Iterator[pa.RecordBatch]:
    """Streams a partition through a command, to one row; none if it is empty."""
    named = (batch.rename_columns(names) for batch in _with_rows(batches))
    if (first := next(named, None)) is None:
        return
    with start(command, _with_origin(request)) as program:
        writer = pa.ipc.new_stream(program.input, first.schema)
        for batch in chain([first], named):
            writer.write_batch(batch)
        writer.close()
        part = program.finish()
    yield pa.record_batch({"part": pa.array([part], pa.binary())})


def merge_parts(
    command: str, request: Request, group: int, parts: Iterable[tuple[int, bytes]]
) -> Iterator[tuple[int, bytes]]:
    """Streams a group's parts through a command, to one part; none if it is empty."""
    contents = (part for _, part in parts)
    if (first := next(contents, None)) is not None:
        yield group, call(command, request, chain([first], contents))


def label_rows(
    request: Request,
    names: Sequence[str],
    batches: Iterable[pa.RecordBatch],
) -> Iterator[pa.RecordBatch]:
    """Replaces the features, which end each batch, with cluster and distance."""
    filled = _with_rows(batches)
    if (first := next(filled, None)) is None:
        return
    kept = first.num_columns - len(names)

    def features(batch: pa.RecordBatch) -> pa.RecordBatch:
        return pa.record_batch(batch.columns[kept:], names=names)

    with start("assign", _with_origin(request)) as program:
        writer = pa.ipc.new_stream(program.input, features(first).schema)
        for batch in chain([first], filled):
            writer.write_batch(features(batch))
            rows = batch.num_rows
            distances = np.frombuffer(program.read(rows * _DISTANCE_BYTES), "<f8")
            clusters = np.frombuffer(program.read(rows * _CLUSTER_BYTES), "<i4")
            skipped = clusters < 0
            yield (
                batch.select(range(kept))
                .append_column("cluster", pa.array(clusters, mask=skipped))
                .append_column("distance", pa.array(distances, mask=skipped))
            )
        writer.close()
        program.finish()
