"""Writing a command's files again without losing what a person has changed in them."""

from pathlib import Path
from typing import Self

from mm1kit.classroom import stored
from mm1kit.classroom.identity import digest
from mm1kit.support.files import unused_name, write_atomically

VERSION = 1


class Outputs:
    """Files under `folder`. One that is not as we left it moves to `aside` before we write."""

    def __init__(self, folder: Path, record: Path, aside: Path) -> None:
        self.folder, self._record, self._aside = folder, record, aside
        self.notices: list[str] = []
        self._written: set[str] = set()
        try:
            self._digests = stored.load("file list", VERSION, record.read_bytes(), record)["files"]
        except (OSError, ValueError, KeyError):  # then every file counts as somebody's work
            self._digests = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._record.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(self._record, stored.dump("file list", VERSION, {"files": self._digests}))

    def write(self, name: str, content: str | bytes) -> Path:
        """Write the file `name`, a path with forward slashes, and return where it is."""
        path = self.folder / name
        data = content.encode(errors="replace") if isinstance(content, str) else content
        if not (path.exists() and path.read_bytes() == data):
            self._set_aside_if_edited(name)
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, data)
        self._digests[name] = digest(data)
        self._written.add(name)
        return path

    def remove_stale(self) -> None:
        """Remove what an earlier run wrote and this one has not, as it may hold old marks."""
        for path in [*self.folder.glob("*"), *self.folder.glob("*/*")]:
            name = path.relative_to(self.folder).as_posix()
            if name in self._digests and name not in self._written:
                self._set_aside_if_edited(name)
                path.unlink(missing_ok=True)
                del self._digests[name]

    def _set_aside_if_edited(self, name: str) -> None:
        path = self.folder / name
        if path.exists() and digest(path.read_bytes()) != self._digests.get(name):
            self._aside.mkdir(parents=True, exist_ok=True)
            copy = path.replace(unused_name(self._aside / path.name))
            self.notices.append(f"{path} had been changed. That copy is now {copy}.")
