"""Every file that `grade` has been given, with a copy, and what the instructor decided about it.

So a latecomer can be marked alone, and nobody has to repeat an option.
"""

import zlib
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from mm1kit.classroom import stored
from mm1kit.classroom.collect.roster import Roster
from mm1kit.classroom.collect.senders import moment, sender_of
from mm1kit.classroom.collect.submission import UnmarkableError
from mm1kit.classroom.collect.uploads import Upload, path_named, with_senders
from mm1kit.classroom.identity import digest, plain_id
from mm1kit.classroom.job import Job
from mm1kit.support.files import write_atomically

VERSION = 2
EARLIER = "earlier/"  # goes before the name of a file, once another has taken that name


class Register:
    """`absent` has the earlier files that this run was not given."""

    def __init__(self, job: Job) -> None:
        self._job, self._path = job, job.state / "register.json"
        self._copies = job.state / "files"  # of every submission, compressed
        fields = {}
        if self._path.exists():
            fields = stored.load("register", VERSION, self._path.read_bytes(), self._path)
        self._files = list(map(self._from_dict, fields.get("files", [])))
        self._run = 1 + max((max(it.arrived, it.chosen) for it in self._files), default=0)
        self.without_copies = fields.get("entries", [])  # all that version 1 kept
        signs = (sign for it in self.without_copies for sign in it["signs"])
        self.digests_without_copies = {sign.removeprefix("file ") for sign in signs}
        self.out_of = fields.get("out_of", 0) if job.out_of is None else job.out_of
        self.solutions = fields.get("solutions", True) if job.solutions is None else job.solutions
        self._reading = fields.get("roster")  # the --id-column and --encoding of the copy
        if given := job.gradebook or job.roster:
            self._reading = [job.id_column, job.encoding]
        path = given or job.state / "roster.csv"
        self.roster = Roster(path, self._reading[0], self._reading[1]) if self._reading else None
        self.absent: list[Upload] = []

    def add(self, given: list[Upload]) -> list[Upload]:
        """Take in this run's files and options, and return the whole class."""
        earlier = {it.path: it for it in self._files}
        files = {it.path: it for it in map(self._copied, given)}
        for path, old in earlier.items():
            if new := _same_file(old, files):
                files[new.path] = replace(old, path=new.path, read=new.read, modified=new.modified)
            elif not (path in files and (sender := sender_of(path)) and sender.order):
                self.absent.append(old)  # a name that numbers its upload is never reused
        for old in [] if self._job.drop_missing else self.absent:
            path = old.path
            while path in files or (path != old.path and path in earlier):
                path = EARLIER + path
            files[path] = replace(old, path=path)
        if not (uploads := with_senders(self._decided(files))):
            raise ValueError(f"{self._job.submissions} holds no submissions.")
        uploads = [self._listed(it, uploads) for it in uploads]
        self._files = list((files | {it.path: it for it in uploads}).values())
        return uploads

    def save(self, replaced: set[str]) -> None:
        """Remember the files, except those at the paths `replaced`."""
        files = [it for it in self._files if it.path not in replaced]
        fields = {"out_of": self.out_of, "solutions": self.solutions, "roster": self._reading}
        fields["files"] = list(map(_to_dict, files))
        if self.roster:
            write_atomically(self._job.state / "roster.csv", self.roster.data)
        write_atomically(self._path, stored.dump("register", VERSION, fields))
        wanted = {it.digest for it in files}
        for copy in self._copies.glob("*"):
            if copy.name not in wanted:
                copy.unlink()

    def _decided(self, files: dict[str, Upload]) -> list[Upload]:
        for name in self._job.use:
            path = path_named(name, list(files.values()), "--use")
            files[path] = replace(files[path], chosen=self._run)
        for name, typed in self._job.ids.items():
            path = path_named(name, list(files.values()), "--id")
            files[path] = replace(files[path], given_id=plain_id(typed))
        return [files[path] for path in sorted(files)]

    def _listed(self, upload: Upload, uploads: list[Upload]) -> Upload:
        """Add what the roster says. Its one time is for the sender's newest file, if it is new."""
        if not (self.roster and (sender := upload.sender)):
            return upload
        ids, now = self.roster.about(sender)
        sent = [it for it in uploads if it.sender and it.sender.identity == sender.identity]
        is_new = all(it.stamp != now and it.arrived <= upload.arrived for it in sent)
        stamp = upload.stamp or (now if is_new else "")
        sender = replace(sender, time=sender.time or moment(stamp))
        outdated = bool(now and is_new and stamp != now)
        return replace(upload, sender=sender, listed_ids=ids, stamp=stamp, outdated=outdated)

    def _copied(self, upload: Upload) -> Upload:
        contents = digest(upload.path)
        with suppress(UnmarkableError):  # it is raised again when the file is run
            data = upload.read()
            contents = digest(data)
            if not (copy := self._copies / contents).exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(copy, zlib.compress(data, 1))
        return replace(upload, digest=contents, arrived=self._run)

    def _from_dict(self, it: dict[str, Any]) -> Upload:
        read = partial(_read_copy, self._copies / it["digest"])
        upload = Upload(it["path"], read, it["modified"], digest=it["digest"], stamp=it["stamp"])
        return replace(upload, arrived=it["arrived"], chosen=it["chosen"], given_id=it["id"])


def _to_dict(it: Upload) -> dict[str, Any]:
    file = {"path": it.path, "digest": it.digest, "modified": it.modified, "stamp": it.stamp}
    return file | {"arrived": it.arrived, "chosen": it.chosen, "id": it.given_id}


def _same_file(old: Upload, files: dict[str, Upload]) -> Upload | None:
    """Find a file again, even if renamed. The same bytes from another sender are another file."""
    alike = [it for it in files.values() if it.digest == old.digest]
    for new in sorted(alike, key=lambda it: it.path != old.path):
        then, now = sender_of(old.path), sender_of(new.path)
        if not then or (now and (then.identity, then.order) == (now.identity, now.order)):
            return new
    return None


def _read_copy(path: Path) -> bytes:
    try:
        return zlib.decompress(path.read_bytes())
    except (OSError, zlib.error):
        raise UnmarkableError("unreadable", "No copy of it was kept. Give it again.") from None
