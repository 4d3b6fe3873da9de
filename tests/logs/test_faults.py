"""Small logs that invite a wrong reading. `faults/cases.json` gives the right result for each."""

import json
import warnings
from pathlib import Path

import numpy as np
import pytest

from mm1kit import LogError, fit, read_log

FAULTS = Path(__file__).parent / "faults"
CASES = json.loads((FAULTS / "cases.json").read_text("utf-8"))
FIGURES = {
    "rows": len,
    "mean_gap": lambda trace: trace.gaps.mean(),
    "mean_service": lambda trace: np.nanmean(trace.service),
    "mean_wait": lambda trace: fit(trace).observed_Wq.value,
    "servers": lambda trace: trace.servers,
}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_case(case):
    if mentions := case.get("expected_error_mentions"):
        with pytest.raises(LogError) as caught:
            read_log(FAULTS / case["file"], **case["kwargs"])
        assert all(words in str(caught.value) for words in mentions)
        return
    with warnings.catch_warnings(record=True, action="always") as caught:
        trace = read_log(FAULTS / case["file"], **case["kwargs"])
    found = {name: FIGURES[name](trace) for name in case["expected"]}
    assert found == pytest.approx(case["expected"], abs=1e-4)
    for words in case.get("expected_warning_mentions", ()):
        assert words in str(caught[0].message)
