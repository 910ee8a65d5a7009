"""Looks names up as Spark does, which depends on spark.sql.caseSensitive."""

from collections.abc import Callable

from pyspark.sql import DataFrame
from pyspark.sql.types import StructField, StructType

from ._errors import DualmeansError


class Names:
    """The names of one DataFrame, under its session's present rule."""

    def __init__(self, df: DataFrame) -> None:
        setting = df.sparkSession.conf.get("spark.sql.caseSensitive", "false")
        is_exact = str(setting).strip().lower() == "true"
        self._fold: Callable[[str], str] = str if is_exact else str.lower
        self._schema = df.schema
        self._columns = self._group(df.schema)

    def _group(self, struct: StructType) -> dict[str, list[StructField]]:
        groups: dict[str, list[StructField]] = {}
        for field in struct:
            groups.setdefault(self._fold(field.name), []).append(field)
        return groups

    def _match(
        self, groups: dict[str, list[StructField]], name: str
    ) -> list[StructField]:
        """Among names that differ only in case, the exact spelling wins."""
        alike = groups.get(self._fold(name), [])
        return [field for field in alike if field.name == name] or alike

    def are_same(self, name: str, other: str) -> bool:
        return self._fold(name) == self._fold(other)

    def is_shared(self, name: str) -> bool:
        """Whether Spark would call a reference to this column ambiguous."""
        return len(self._columns[self._fold(name)]) > 1

    def find(self, name: str) -> list[StructField]:
        """The column of this name, or else the fields along a dotted path."""
        steps = [name] if self._fold(name) in self._columns else name.split(".")
        path: list[StructField] = []
        groups = self._columns
        for step in steps:
            found = self._match(groups, step)
            if len(found) != 1:
                raise DualmeansError(
                    "AMBIGUOUS_INPUT" if found else "UNKNOWN_COLUMN",
                    f"The DataFrame does not have exactly one column {name!r}. "
                    f"Choose a name that occurs once in {self._schema.names}.",
                )
            path += found
            kind = found[0].dataType
            groups = self._group(kind) if isinstance(kind, StructType) else {}
        return path

    def spell(self, name: str) -> str:
        """The name as the DataFrame has it."""
        return ".".join(field.name for field in self.find(name))

    def free(self, name: str) -> str:
        """The user's columns keep their names; one of ours that clashes gains a `_`."""
        return self.free(f"{name}_") if self._fold(name) in self._columns else name
