"""Adds the labels to a DataFrame."""

import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, cast

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import DoubleType, IntegerType, StructType

from ._columns import by_position, number_columns, own_number_columns
from ._names import Names
from ._program import Request
from ._tasks import label_rows

_LABELS = StructType().add("cluster", IntegerType()).add("distance", DoubleType())


def _categorical(request: Request) -> list[str]:
    model = cast(dict[str, Any], request["model"])
    return [it["name"] for it in model["features"] if "categories" in it]


def _beside(
    df: DataFrame, request: Request, features: Sequence[str], added: Sequence[str]
) -> DataFrame:
    """The columns stay those of `df`, so that `df.x` still refers to one."""

    def label(structs: Iterator[pa.Array]) -> Iterator[pa.Array]:
        batches = map(pa.RecordBatch.from_struct_array, structs)
        for labels in label_rows(request, features, batches):
            yield labels.to_struct_array()

    # Spark would otherwise copy the call into filters, and run it on rows that
    # the plan had already dropped.
    function = sql.arrow_udf(label, _LABELS)  # type: ignore[attr-defined]
    call = function.asNondeterministic()
    both = Names(df).free("dualmeans_labels")
    parts = zip(_LABELS.names, added, strict=True)
    columns = own_number_columns(df, features, _categorical(request))
    return (
        df.select("*", call(sql.struct(columns)).alias(both))
        .select("*", *(sql.col(both)[part].alias(name) for part, name in parts))
        .drop(both)
    )


def _rebuilt(
    df: DataFrame, request: Request, features: Sequence[str], added: Sequence[str]
) -> DataFrame:
    """Carries every column through Arrow, by position."""
    renamed = by_position(df)
    return (
        renamed.select("*", *number_columns(df, features, _categorical(request)))
        .mapInArrow(
            partial(label_rows, request, features),
            StructType([*renamed.schema, *_LABELS]),
        )
        .toDF(*df.columns, *added)
    )


def add_labels(df: DataFrame, request: Request, features: Sequence[str]) -> DataFrame:
    known = Names(df)
    added = [known.free(name) for name in _LABELS.names]
    if added != _LABELS.names:
        warnings.warn(f"As a name is taken, the new columns are {added}", stacklevel=4)
    is_ambiguous = any(known.is_shared(known.find(it)[0].name) for it in features)
    # Arrow functions came with Spark 4.1.
    if is_ambiguous or not hasattr(sql, "arrow_udf"):
        return _rebuilt(df, request, features, added)
    return _beside(df, request, features, added)
