"""Settings for all tests, the notebooks among them."""

import os
import shutil
import sys
import sysconfig
import tempfile
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


def pytest_configure(config):
    # A test run must neither read nor write anybody's real progress.
    scratch = tempfile.TemporaryDirectory()
    config.add_cleanup(scratch.cleanup)
    os.environ["MM1KIT_PROGRESS"] = str(Path(scratch.name, "progress.json"))
    os.environ["JUPYTER_DATA_DIR"] = str(Path(scratch.name, "jupyter"))
    import_module("matplotlib.font_manager")  # or a notebook may announce that it builds a cache
    if sys.prefix != sys.base_prefix:  # activated or not, the tests find no scripts on PATH
        scripts = Path(sysconfig.get_path("scripts")).resolve()
        others = [folder for folder in os.get_exec_path() if Path(folder).resolve() != scripts]
        os.environ["PATH"] = os.pathsep.join(others)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item):
    # On a busy machine a simulation shows its progress, which no stored output holds.
    with (
        patch.dict(os.environ, TQDM_DISABLE="1") if item.path.suffix == ".ipynb" else nullcontext()
    ):
        return (yield)


@pytest.fixture(autouse=True)
def own_progress(tmp_path, monkeypatch):
    path = tmp_path / "mm1-progress.json"
    monkeypatch.setenv("MM1KIT_PROGRESS", str(path))
    return path


@pytest.fixture(scope="session")
def need():
    """Skip a test for want of a tool, unless MM1KIT_REQUIRE_TOOLS forbids it, as in CI."""

    def check(tool, present=None):
        if not (shutil.which(tool) if present is None else present):
            stop = pytest.fail if os.environ.get("MM1KIT_REQUIRE_TOOLS") else pytest.skip
            stop(f"{tool} is not installed, or does not work here")

    return check
