"""The child process by itself."""

import os
import signal

import pyarrow as pa
import pytest

from dualmeans_spark import DualmeansError, load
from dualmeans_spark._program import call, start

REQUEST = {"origin": "a test", "options": {"k": 1}}
END_MARKER_BYTES = 8


def stream_of(values):
    batch = pa.record_batch({"x": values})
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, batch.schema) as writer:
        writer.write_batch(batch)
    return sink.getvalue().to_pybytes()


def test_it_runs_without_a_module_cache_and_fetches_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("DENO_DIR", str(tmp_path))
    summary = call("summarize", REQUEST, [stream_of([5.0, 5.0])])
    cells = pa.ipc.open_stream(summary).read_all().to_pylist()
    assert cells == [{"x": 5, "count": 2, "weight": 2, "scatter": 0}]
    assert not [*tmp_path.glob("npm/*"), *tmp_path.glob("remote/*")]


def test_input_that_breaks_off_between_batches_gives_no_summary():
    with pytest.raises(DualmeansError, match="broke off"):
        call("summarize", REQUEST, [stream_of([5.0])[:-END_MARKER_BYTES]])


def test_a_killed_child_is_reported():
    with pytest.raises(DualmeansError, match="ended with signal 9") as caught:
        with start("summarize", REQUEST) as program:
            os.kill(program.pid, signal.SIGKILL)
            program.input.write(stream_of([1.0] * 100_000))
            program.finish()
    assert caught.value.code == "WORKER_FAILED"


def test_a_failing_caller_leaves_no_child():
    with pytest.raises(KeyError), start("summarize", REQUEST) as program:
        raise KeyError
    with pytest.raises(ProcessLookupError):
        os.kill(program.pid, 0)


def test_a_file_that_is_no_model_is_refused(tmp_path):
    (tmp_path / "rows.arrows").write_bytes(stream_of([1.0]))
    with pytest.raises(DualmeansError, match="rows.arrows .* it lacks") as caught:
        load(tmp_path / "rows.arrows")
    assert caught.value.code == "INVALID_MODEL"
