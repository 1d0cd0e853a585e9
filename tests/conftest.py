import gc
import os
import uuid

import pytest

# Before numpy loads. Test processes already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_finish():
    """With every library loaded, looking for garbage as often as Python does would take much of the run."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


@pytest.fixture(autouse=True)
def _no_yard(monkeypatch, tmp_path_factory):
    """Whoever runs the tests may keep a yard of their own."""
    monkeypatch.setenv("KENTLEDGE_YARD", str(tmp_path_factory.getbasetemp() / f"yard-{uuid.uuid4().hex}.toml"))
