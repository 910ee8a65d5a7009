"""Finds the features of a DataFrame, as columns that Arrow can carry."""

from collections.abc import Callable, Sequence

from pyspark.ml.functions import vector_to_array
from pyspark.ml.linalg import VectorUDT
from pyspark.mllib.linalg import VectorUDT as OldVectorUDT
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import ArrayType, BooleanType, DataType, NumericType

from ._errors import DualmeansError
from ._names import Names

_VECTOR_TYPES = (VectorUDT, OldVectorUDT)


def _holds_numbers(kind: DataType) -> bool:
    if isinstance(kind, ArrayType):
        return isinstance(kind.elementType, NumericType)
    return isinstance(kind, (NumericType, *_VECTOR_TYPES))


def default_features(
    df: DataFrame, weight: str | None, categorical: Sequence[str] = ()
) -> list[str]:
    """`features`, as in pyspark.ml, or else every column of numbers."""
    known = Names(df)
    weight = weight and known.spell(weight)
    names = [
        field.name
        for field in df.schema
        if _holds_numbers(field.dataType) and field.name not in (weight, *categorical)
    ]
    if not names and not categorical:
        raise DualmeansError(
            "NO_FEATURES",
            "The DataFrame has no numeric, array or vector column to cluster among "
            f"{df.dtypes}. Cast one to numbers, or name columns in categorical.",
        )
    if "features" in names:
        return ["features"]
    return [name for name in names if known.are_same(name, "features")] or names


def by_position(df: DataFrame) -> DataFrame:
    """Renames the columns, since Spark would parse a dot or backtick in a name."""
    return df.toDF(*(f"c{i}" for i in range(len(df.columns))))


def _numbers(
    known: Names, name: str, refer: Callable[[str], Column], is_categorical: bool
) -> Column:
    path = known.find(name)
    column, kind = refer(path[0].name), path[-1].dataType
    for field in path[1:]:
        column = column.getField(field.name)
    if is_categorical:
        return column
    if isinstance(kind, BooleanType):
        return column.cast("double")
    if not _holds_numbers(kind):
        raise DualmeansError(
            "UNSUPPORTED_INPUT",
            f"Column {name!r} has the unusable type {kind.simpleString()}. "
            "Cast it to numbers, or choose another column.",
        )
    if isinstance(kind, _VECTOR_TYPES):
        # vector_to_array throws on null, which `missing` is to decide on.
        return sql.when(column.isNotNull(), vector_to_array(column))
    return column


def number_columns(
    df: DataFrame, names: Sequence[str], categorical: Sequence[str] = ()
) -> list[Column]:
    """The named columns as numbers or arrays, to select from `by_position(df)`.

    Categorical ones stay as they are.
    """
    positions = {name: i for i, name in enumerate(df.columns)}
    return _number_columns(
        df, names, categorical, lambda name: sql.col(f"c{positions[name]}")
    )


def own_number_columns(
    df: DataFrame, names: Sequence[str], categorical: Sequence[str] = ()
) -> list[Column]:
    """As `number_columns`, to select from `df` itself."""
    return _number_columns(
        df, names, categorical, lambda name: df[f"`{name.replace('`', '``')}`"]
    )


def _number_columns(
    df: DataFrame,
    names: Sequence[str],
    categorical: Sequence[str],
    refer: Callable[[str], Column],
) -> list[Column]:
    known = Names(df)
    return [
        _numbers(known, name, refer, name in categorical).alias(f"n{i}")
        for i, name in enumerate(names)
    ]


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
