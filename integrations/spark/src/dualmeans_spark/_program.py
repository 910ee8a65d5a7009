"""Runs the bundled TypeScript program as a child process."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from deno import find_deno_bin

from ._errors import DualmeansError

Request = Mapping[str, object]

# No permission is granted, and nothing may be fetched or found on the disk.
_DENO_FLAGS = ["--no-config", "--no-lock", "--no-npm", "--no-remote", "--no-prompt"]
_BUNDLE = Path(__file__).with_name("program.js")
_ERROR_LINE = re.compile(r"^error: (.*) \[([A-Z_]+)\]$", re.MULTILINE)
_MOST_LOG_CHARS = 4000


class Program:
    """The two pipes of a running program."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self.pid = process.pid
        self.input = cast(IO[bytes], process.stdin)
        self._output = cast(IO[bytes], process.stdout)

    def read(self, size: int) -> bytes:
        """Waits for an answer of this size to what has been written."""
        self.input.flush()
        answer = self._output.read(size)
        if len(answer) < size:
            raise BrokenPipeError
        return answer

    def finish(self) -> bytes:
        """Ends the input, and returns the rest of the output."""
        self.input.close()
        return self._output.read()


def _failure(log: str, status: int) -> DualmeansError:
    if match := _ERROR_LINE.search(log):
        return DualmeansError(match[2], match[1])
    ending = f"signal {-status}" if status < 0 else f"status {status}"
    return DualmeansError(
        "WORKER_FAILED",
        f"The Deno process ended with {ending}. If it ran out of memory, raise "
        f"spark.executor.memoryOverhead.\n{log[:_MOST_LOG_CHARS]}".strip(),
    )


@contextmanager
def start(command: str, request: Request) -> Iterator[Program]:
    """Runs a command for the length of the block, and raises its failure."""
    text = json.dumps(request, allow_nan=False).encode()
    # A file, unlike a pipe, cannot fill up while nobody reads it.
    with tempfile.TemporaryFile() as log_file:
        process = subprocess.Popen(
            [find_deno_bin(), "run", *_DENO_FLAGS, str(_BUNDLE), command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log_file,
            env={**os.environ, "NO_COLOR": "1", "DENO_NO_UPDATE_CHECK": "1"},
        )
        program = Program(process)
        try:
            program.input.write(len(text).to_bytes(4, "little") + text)
            yield program
            process.wait()
        except BrokenPipeError:
            # Spark's own socket can break too, and then the child still waits.
            with suppress(subprocess.TimeoutExpired):
                process.wait(timeout=10)
            if not process.returncode:
                raise
        finally:
            process.kill()
            with suppress(BrokenPipeError), process:
                pass
        log_file.seek(0)
        log = log_file.read().decode(errors="replace")
    if process.returncode != 0:
        raise _failure(log, process.returncode)
    # The driver's warnings are in the model; a task's go to its executor's log.
    if command != "solve":
        sys.stderr.write(log)


def call(command: str, request: Request, parts: Iterable[bytes] = ()) -> bytes:
    """Runs a command on these bytes, and returns its output."""
    with start(command, request) as program:
        for part in parts:
            program.input.write(part)
        return program.finish()
