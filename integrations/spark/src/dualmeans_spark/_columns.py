"""Finds the features of a DataFrame, as columns that Arrow can carry."""

from collections.abc import Sequence

from pyspark.ml.functions import vector_to_array
from pyspark.ml.linalg import VectorUDT
from pyspark.mllib.linalg import VectorUDT as OldVectorUDT
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import ArrayType, DataType, NumericType

from ._errors import DualmeansError

_VECTOR_TYPES = (VectorUDT, OldVectorUDT)


def _holds_numbers(kind: DataType) -> bool:
    if isinstance(kind, ArrayType):
        return isinstance(kind.elementType, NumericType)
    return isinstance(kind, (NumericType, *_VECTOR_TYPES))


def default_features(df: DataFrame, weight: str | None) -> list[str]:
    """`features`, as in pyspark.ml, or else every column of numbers."""
    names = [
        field.name
        for field in df.schema
        if _holds_numbers(field.dataType) and field.name != weight
    ]
    if not names:
        raise DualmeansError(
            "NO_FEATURES",
            "Cannot cluster the DataFrame as it has no numeric, array or vector "
            f"column to use as a feature: its columns are {df.dtypes}",
        )
    return ["features"] if "features" in names else names


def by_position(df: DataFrame) -> DataFrame:
    """Renames the columns, since Spark would parse a dot or backtick in a name."""
    return df.toDF(*(f"c{i}" for i in range(len(df.columns))))


def _numbers(df: DataFrame, name: str) -> Column:
    if (found := df.columns.count(name)) != 1:
        raise DualmeansError(
            "AMBIGUOUS_INPUT" if found else "UNKNOWN_COLUMN",
            f"Cannot find exactly one column {name!r} in the DataFrame: its "
            f"columns are {df.columns}",
        )
    position = df.columns.index(name)
    kind = df.schema[position].dataType
    if not _holds_numbers(kind):
        raise DualmeansError(
            "UNSUPPORTED_INPUT",
            f"Cannot use column {name!r} as its type is {kind.simpleString()}: "
            "cast it to numbers, or choose another column",
        )
    column = sql.col(f"c{position}")
    if isinstance(kind, _VECTOR_TYPES):
        # vector_to_array throws on null, which `missing` is to decide on.
        return sql.when(column.isNotNull(), vector_to_array(column))
    return column


def number_columns(df: DataFrame, names: Sequence[str]) -> list[Column]:
    """The named columns as numbers or arrays, to select from `by_position(df)`."""
    return [_numbers(df, name).alias(f"n{i}") for i, name in enumerate(names)]


def find_widths(rows: DataFrame, count: int) -> list[int]:
    """The values per row of the first `count` columns; 0 where all are null."""
    widths = []
    for field in rows.schema.fields[:count]:
        if isinstance(field.dataType, ArrayType):
            sizes = rows.select(sql.array_size(field.name).alias("size"))
            first = sizes.where("size > 0").first()
            widths.append(first[0] if first else 0)
        else:
            widths.append(1)
    return widths


def free_name(name: str, taken: Sequence[str]) -> str:
    """The user's columns keep their names; one of ours that clashes gains a `_`."""
    clashes = any(name == other.lower() for other in taken)
    return free_name(f"{name}_", taken) if clashes else name
