"""Remembering what came out of each notebook, so that no notebook is run twice."""

import json
import re
from dataclasses import replace
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from mm1kit.classroom import stored
from mm1kit.classroom.identity import digest
from mm1kit.classroom.run.limits import Limits
from mm1kit.classroom.run.records import Answer, CellFailure, Run
from mm1kit.classroom.run.sandbox import site_packages
from mm1kit.support.files import write_atomically

VERSION = 2


class SavedRuns:
    """A file for each notebook, named after its contents. It holds answers, and no marks."""

    def __init__(self, folder: Path, brief: dict[str, Any], limits: Limits) -> None:
        self._folder, self._limits = folder, limits
        self._brief = digest(json.dumps(brief, sort_keys=True))
        folder.mkdir(parents=True, exist_ok=True)

    def save(self, notebook: str, run: Run) -> None:
        """Remember the run of the notebook whose digest is `notebook`."""
        fields = {
            "brief": self._brief,
            "limits": {"seconds": self._limits.seconds, "megabytes": self._limits.megabytes},
            "attempts": [[answer.to_dict() for answer in attempt] for attempt in run.attempts],
            "troubles": [failure.to_dict() for failure in run.failures],
        }
        write_atomically(self._folder / f"{notebook}.json", stored.dump("run", VERSION, fields))

    def find(self, notebook: str) -> Run | None:
        """Return the saved run, unless the questions, limits or packages might now alter it."""
        path = self._folder / f"{notebook}.json"
        try:
            fields = stored.load("run", VERSION, path.read_bytes(), path)
            attempts = [list(map(Answer.from_dict, attempt)) for attempt in fields["attempts"]]
            run = Run(attempts, list(map(CellFailure.from_dict, fields["troubles"])))
            then = Limits(fields["limits"]["seconds"], fields["limits"]["megabytes"])
            brief = fields["brief"]
        except (OSError, ValueError, KeyError, TypeError):
            return None
        if fields["version"] == 1:  # it does not say whose numbers each answer had
            if len(ids := run.ids) > 1:
                return None
            run.attempts = [[replace(it, student="".join(ids)) for it in at] for at in attempts]
        raised = self._limits.seconds > then.seconds or self._limits.megabytes > then.megabytes
        retry = _since_installed(repr(run)) or (raised and any(it.stopped for it in run.failures))
        return run if brief == self._brief and not retry else None


def _since_installed(errors: str) -> bool:
    missing = set(re.findall(r"No module named \W{1,2}(\w+)\\?'", errors))
    return any(PathFinder.find_spec(name, list(map(str, site_packages()))) for name in missing)
