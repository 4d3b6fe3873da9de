"""Listing the files in a folder or zip of submissions. A zip is read in place, never unpacked."""

import io
import os
import re
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path

from mm1kit.classroom.collect.senders import Sender, gradescope_senders, name_on_receipt, sender_of
from mm1kit.classroom.collect.submission import UnmarkableError
from mm1kit.support.inputs import decoded

FILE_MEGABYTES = 50
MOST_FILES = 20_000
MOST_IN_OWN_ZIP = 20  # notebooks in a zip that a student made

_CLUTTER = re.compile(
    r"(^|/)(__MACOSX|\.ipynb_checkpoints|__pycache__|\.git|\.virtual_documents|\._[^/]*"
    r"|\.DS_Store|\.gitignore|Thumbs\.db|desktop\.ini)(/|$)"
)


@dataclass(frozen=True)
class Upload:
    """One file. `read` returns its bytes or raises `UnmarkableError`.

    Later steps add the rest. `arrived` and `chosen` (with --use) count runs of `grade`.
    """

    path: str
    read: Callable[[], bytes]
    modified: float = 0
    sender: Sender | None = None
    digest: str = ""
    arrived: int = 0
    chosen: int = 0
    given_id: str = ""
    stamp: str = ""  # when it was handed in, as Moodle's worksheet said while it was the newest
    outdated: bool = False  # the worksheet now shows another time
    listed_ids: tuple[str, ...] = ()  # the sender's, by the roster


@contextmanager
def collect(source: Path, ignore: list[Path]) -> Iterator[list[Upload]]:
    """List the files of a folder, a zip or a single notebook, leaving out those in `ignore`."""
    if not source.exists():
        raise ValueError(f"there is no folder or zip called {source}.")
    with ExitStack() as stack:
        if source.is_dir():
            found = _in_folder(source.resolve(), [path.resolve() for path in ignore])
        elif source.suffix.lower() == ".zip" or zipfile.is_zipfile(source):
            found = _in_zip(stack.enter_context(_open_download(source)))
        else:
            found = iter(
                [Upload(source.name, partial(_read_file, source, source.resolve().parent))]
            )
        files = list(islice((it for it in found if not _CLUTTER.search(it.path)), MOST_FILES + 1))
        if len(files) > MOST_FILES:
            raise ValueError(f"{source} holds over {MOST_FILES} files. Is it the right one?")
        if not files:
            raise ValueError(f"{source} holds no submissions.")
        yield [inner for upload in files for inner in _opened(upload)]


def with_senders(uploads: list[Upload]) -> list[Upload]:
    """Say who sent each file, and leave out the lists that the LMS adds to a download."""
    named: dict[str, Sender] = {}
    names, files = {}, []
    for upload in uploads:
        sender = sender_of(upload.path)
        with suppress(UnmarkableError):
            if upload.path.rpartition("/")[2] == "submission_metadata.yml":
                named |= gradescope_senders(decoded(upload.read()))
                continue
            if sender and sender.receipt:
                names[sender.identity] = name_on_receipt(decoded(upload.read()[:500]))
        files.append((upload, sender))
    brightspace = any(sender and sender.lms == "Brightspace" for _, sender in files)
    found = []
    for upload, sender in files:
        parts = upload.path.split("/")
        if sender := next((named[part] for part in parts if part in named), sender):
            name = sender.name or names.get(sender.identity) or sender.account
            sender = replace(sender, name=name)
        if sender or not (brightspace and parts[-1] == "index.html"):
            found.append(replace(upload, sender=sender))
    return found


def path_named(name: str, uploads: list[Upload], option: str) -> str:
    """Find the file that an option names, with or without its folders."""
    typed, paths = name.replace("\\", "/"), [upload.path for upload in uploads]
    found = [it for it in paths if it == typed] or [
        it for it in paths if it.endswith(f"/{typed}") or typed.endswith(f"/{it}")
    ]
    if len(found) != 1:
        fault = "several files are" if found else "no file is"
        raise ValueError(f"{option}: {fault} called {name!r}. Copy the name from the report.")
    return found[0]


def _open_download(source: Path) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(source)
    except (zipfile.BadZipFile, NotImplementedError):
        raise ValueError(f"{source} is cut off, or is not a zip. Download it again.") from None


def _in_folder(folder: Path, ignore: list[Path]) -> Iterator[Upload]:
    def unlisted(error: OSError) -> None:  # or a student would be left out silently
        raise error

    for parent, folders, files in os.walk(folder, onerror=unlisted):
        folders[:] = [name for name in folders if Path(parent, name) not in ignore]
        linked = [name for name in folders if Path(parent, name).is_symlink()]
        for path in (Path(parent, name) for name in files + linked):
            if path not in ignore:
                name = path.relative_to(folder).as_posix().encode(errors="replace").decode()
                yield Upload(name, partial(_read_file, path, folder), path.lstat().st_mtime)


def _read_file(path: Path, folder: Path) -> bytes:
    try:
        if not (path.is_file() and path.resolve().is_relative_to(folder)):
            raise UnmarkableError(
                "unreadable", "It is a link or a device. Put the file itself here."
            )
        _check_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise UnmarkableError("unreadable", f"It cannot be opened: {error.strerror}.") from None


def _in_zip(archive: zipfile.ZipFile) -> Iterator[Upload]:
    for entry in archive.infolist():
        name = entry.filename.replace("\\", "/")
        if not entry.flag_bits & 0x800:  # many tools write UTF-8 without saying so
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        if not name.endswith("/"):
            modified = time.mktime((*entry.date_time, 0, 0, -1))
            yield Upload(name, partial(_read_entry, archive, entry), modified)


def _read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    _check_size(entry.file_size)
    # Python cannot bound how far the other methods expand.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or entry.flag_bits & 1:
        raise UnmarkableError("unreadable", "It has a password or unusual compression. Unzip it.")
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1)
    except Exception:  # zipfile and zlib have many ways to say so
        raise UnmarkableError("unreadable", "Its part of the zip is damaged.") from None


def _check_size(size: int) -> None:
    if size > FILE_MEGABYTES * 2**20:
        raise UnmarkableError(
            "too large", f"The file is over {FILE_MEGABYTES} MB. Clear its outputs and mark again."
        )


def _opened(upload: Upload) -> list[Upload]:
    """Return the notebooks in a zip that a student made, or else the file itself."""
    if not upload.path.lower().endswith(".zip"):
        return [upload]

    def entries() -> list[Upload]:
        found = _in_zip(zipfile.ZipFile(io.BytesIO(upload.read())))
        return [it for it in found if it.path.endswith(".ipynb") and not _CLUTTER.search(it.path)]

    def read(index: int) -> bytes:  # opens the zip again, so that it is not kept in memory
        return entries()[index].read()

    def refuse() -> bytes:
        reason = f"It is a zip that is damaged, too large, or has over {MOST_IN_OWN_ZIP} notebooks."
        raise UnmarkableError("unreadable", f"{reason} Unzip it, or give it as SUBMISSIONS.")

    try:
        inner = entries()
    except Exception:
        return [replace(upload, read=refuse)]
    if len(inner) > MOST_IN_OWN_ZIP:
        return [replace(upload, read=refuse)]
    paths = [(f"{upload.path}/{it.path}", it.modified) for it in inner]
    return [Upload(path, partial(read, k), at) for k, (path, at) in enumerate(paths)] or [upload]
