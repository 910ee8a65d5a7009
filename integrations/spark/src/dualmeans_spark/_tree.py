"""Merges one part per partition in a tree that only their order shapes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil

from pyspark import RDD
from pyspark.sql import DataFrame, Row

from ._program import Request
from ._tasks import merge_parts, reduce_rows


def _numbered(index: int, rows: Iterable[Row]) -> Iterator[tuple[int, bytes]]:
    return ((index, bytes(row.part)) for row in rows)


def _group_of(fan_in: int, index: int) -> int:
    return index // fan_in


@dataclass(frozen=True)
class Scanner:
    """Passes over `rows`, whose columns the program knows as `names`."""

    rows: DataFrame
    names: Sequence[str]
    fan_in: int

    def scan(self, command: str, merge: str, request: Request) -> list[bytes]:
        """Runs `command` per partition, and merges to at most `fan_in` parts.

        Spark's treeReduce combines in the order of arrival, so rounding, and
        with it the centers, would differ from run to run and after a retry.
        """
        task = partial(reduce_rows, command, request, self.names)
        leaves = self.rows.mapInArrow(task, "part binary").rdd
        if leaves.getNumPartitions() <= self.fan_in:
            return [bytes(row.part) for row in leaves.collect()]
        level: RDD[tuple[int, bytes]] = leaves.mapPartitionsWithIndex(_numbered)
        while (count := level.getNumPartitions()) > self.fan_in:
            level = level.repartitionAndSortWithinPartitions(
                ceil(count / self.fan_in), partial(_group_of, self.fan_in)
            ).mapPartitionsWithIndex(partial(merge_parts, merge, request))
        return [part for _, part in level.collect()]
