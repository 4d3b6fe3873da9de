"""Bring a student's folder into line with the installed course, never over their work.

Versions are not put in order: chapters should match the library that runs them, so a downgrade
goes the same way as an upgrade.
"""

import os
import stat
from dataclasses import dataclass, field
from pathlib import Path

from mm1kit.jupyter import manifest, recent
from mm1kit.jupyter.chapters import FIRST_CHAPTER, copy_file, copy_missing, student_files
from mm1kit.jupyter.fingerprints import before_manifests, began_as, checksum, fingerprint
from mm1kit.jupyter.manifest import Manifest, NewerManifestError, Supplied, Visit
from mm1kit.support.files import unused_name


@dataclass
class Changes:
    """What was done to a folder, and where to carry on."""

    added: list[Path] = field(default_factory=list)
    refreshed: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # for the student
    notebook: str = FIRST_CHAPTER


def update(folder: Path, last_answer: Visit | None = None) -> Changes:
    """Add and refresh course files, and put the new version of a changed one beside it."""
    return _Update(folder).run(last_answer)


class _Update:
    def __init__(self, folder: Path) -> None:
        self.folder, self.changes = folder, Changes()
        self.originals, self.early = student_files(), before_manifests()
        self.record = Manifest()

    def run(self, last_answer: Visit | None) -> Changes:
        understood = self._load_manifest()
        self._add_missing()
        self.record.checksums.update(filter(None, map(checksum, self.originals.values())))
        self.record.last_used = recent.last_used(self.folder, self._saves(), last_answer)
        if understood:
            self._update_files()
            self._save_manifest()
        if self.record.last_used:
            self.changes.notebook = self.record.last_used.notebook
        return self.changes

    def _load_manifest(self) -> bool:
        try:
            self.record = manifest.load(self.folder)
        except NewerManifestError:
            self._say("A newer mm1kit has used this folder. Upgrade mm1kit to refresh its files.")
            return False
        except ValueError:
            if self.folder.is_dir():
                self._say(f"{manifest.NAME} was damaged, so it is begun again. Your work is safe.")
        return True

    def _save_manifest(self) -> None:
        try:
            manifest.save(self.folder, self.record)
        except OSError as error:
            self._say_failed(f"{manifest.NAME} could not be saved", error)

    def _add_missing(self) -> None:
        try:
            self.changes.added = copy_missing(self.folder)
        except OSError as error:
            if not (self.folder / FIRST_CHAPTER).exists():  # there is no course to open
                raise
            self._say_failed("Some new files could not be added", error)

    def _saves(self) -> list[Visit]:
        """When each notebook was last used, leaving out the times at which we wrote one."""
        visits = [
            Visit(path.stat().st_mtime, path.name)
            for path in self.folder.glob("*.ipynb")
            if path.is_file() and not self._is_as_supplied(path)
        ]
        return visits + ([self.record.last_used] if self.record.last_used else [])

    def _update_files(self) -> None:
        for name in self.originals:
            try:
                self._update_file(name)
            except OSError as error:
                self._say_failed(f"{name} could not be updated", error)
        for name in sorted({*self.record.files, *self.early} - self.originals.keys()):
            try:
                self._retire(name)
            except OSError as error:
                self._say_failed(f"The old {name} could not be removed", error)

    def _update_file(self, name: str) -> None:
        original, copy = self.originals[name], self.folder / name
        supplied = self.record.files.setdefault(name, Supplied())
        supplied.retired = False
        theirs, latest = fingerprint(copy), fingerprint(original) or ""
        if theirs == latest:
            supplied.given = latest
            # Only the stored outputs can differ. Keep them if they are from the student's own run.
            if self._is_as_supplied(copy) and checksum(copy) != checksum(original):
                self._refresh(name)
        elif self._is_unchanged(copy, name) and _may_replace(copy):
            self._refresh(name)
            supplied.given = latest
        elif not supplied.given and self._began_as_latest(name):
            supplied.given = latest
        elif latest not in (supplied.given, *supplied.offered) and os.path.lexists(copy):
            self._offer(name)
            supplied.offered.append(latest)
        if theirs is None and copy.exists() and copy.suffix == ".ipynb":
            fix = f"For a clean copy, run this command again with --fresh {name[:2]}."
            self._say(f"{name} cannot be read as a notebook, and is left as it is. {fix}")

    def _refresh(self, name: str) -> None:
        if _may_replace(self.folder / name):
            copy_file(self.originals[name], self.folder / name)
            self.changes.refreshed.append(self.folder / name)

    def _offer(self, name: str) -> None:
        """Put the latest version beside the student's, in place of an earlier one if unused."""
        original, copy = self.originals[name], self.folder / name
        first = copy.with_stem(f"{copy.stem}-new")
        beside = sorted(copy.parent.glob(f"{first.stem}*{first.suffix}"))
        for path in beside:
            if fingerprint(path) == fingerprint(original) or began_as(path, original):
                return
        unused = [path for path in beside if self._is_unchanged(path, name) and _may_replace(path)]
        side = unused[0] if unused else unused_name(first)
        copy_file(original, side)
        if self._is_unchanged(copy, name):
            why = "is read-only or a link"
        else:
            why = "has your changes" if fingerprint(copy) else "cannot be read"
        self._say(f"{name} {why}, so it is kept. The new version is beside it, as {side.name}.")

    def _retire(self, name: str) -> None:
        """Deal with a file that the course no longer has. Only a renamed chapter is removed."""
        copy = self.folder / name
        if not os.path.isfile(copy) or self.record.files.setdefault(name, Supplied()).retired:
            return
        successor = self._successor(name)
        if successor and self._is_unchanged(copy, name) and _may_replace(copy):
            copy.unlink()
            self._say(f"{name} is now {successor}.")
            if (last := self.record.last_used) and last.notebook == name:
                self.record.last_used = Visit(last.at, successor)
        else:
            fate = f"is now {successor}" if successor else "is not in this version of the course"
            self._say(f"{name} {fate}. Your copy is kept.")
            self.record.files[name].retired = True

    def _successor(self, name: str) -> str:
        """The chapter just added that has the same title, or else the same number."""
        added = [path.name for path in self.changes.added if path.suffix == ".ipynb"]
        same_title = [it for it in added if it[3:] == name[3:]]
        same_number = [it for it in added if it[:3] == name[:3] and name.endswith(".ipynb")]
        return [*same_title, *same_number, ""][0]

    def _is_as_supplied(self, path: Path) -> bool:
        """Has the file not even been saved?"""
        found = checksum(path)
        return found in self.record.checksums or any(found in it for it in self.early.values())

    def _is_unchanged(self, path: Path, name: str) -> bool:
        """Does it hold some version of `name`, with nothing of the student's?"""
        supplied = self.record.files[name]
        known = [supplied.given, *supplied.offered, *self.early.get(name, {}).values()]
        return fingerprint(path) in known

    def _began_as_latest(self, name: str) -> bool:
        """For a changed file with no record: is there nothing new to offer?"""
        original = self.originals[name]
        only_version = set(self.early.get(name, {}).values()) == {fingerprint(original)}
        return only_version or began_as(self.folder / name, original)

    def _say(self, note: str) -> None:
        self.changes.notes.append(note)

    def _say_failed(self, what: str, error: OSError) -> None:
        fix = "Check that the folder can be written to and the disk has room, then start again."
        self._say(f"{what}: {error.strerror or error}. {fix}")


def _may_replace(path: Path) -> bool:
    # Replacing a file asks only its folder's permission, so look at the file's own.
    writable = path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)
    return bool(writable) and not path.is_symlink()
