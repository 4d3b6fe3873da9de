"""Scripts read `fit --json`, so version 1 keeps every key and its meaning. Keys may be added.

`frozen/fit-1.json` was written by the release that defined version 1. Never regenerate it.
"""

import json
import math
from pathlib import Path

import pytest

from mm1kit import Trace, fit
from mm1kit.cli import main

FROZEN = Path(__file__).parent / "frozen"
VERSION_1 = json.loads((FROZEN / "fit-1.json").read_text("utf-8"))


def assert_matches(now, then):
    assert type(now) is type(then)
    if isinstance(then, dict):
        assert list(now)[: len(then)] == list(then)
        assert_matches([now[key] for key in then], list(then.values()))
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_matches(*pair)
    elif isinstance(then, str) and then.startswith("Read arrival"):
        assert then in now  # this note says more than it did
    else:
        assert now == (pytest.approx(then, rel=1e-9) if isinstance(then, float) else then)


def test_the_command_writes_version_1(capsys):
    assert main(["fit", str(FROZEN / "counter.csv"), "--json"]) == 0
    assert_matches(json.loads(capsys.readouterr().out), VERSION_1["whole log"])


@pytest.mark.parametrize(
    ("name", "trace", "servers"),
    [("arrivals only", Trace([0, 3, 4, 9]), math.inf), ("one customer", Trace([0], [2], [5]), 1)],
)
def test_unknown_and_infinite_values_are_null(name, trace, servers):
    written = json.dumps(fit(trace, servers).to_dict(), allow_nan=False)
    assert_matches(json.loads(written), VERSION_1[name])
