"""Writing a file so that a crash never leaves half of it."""

import io
import os
import shutil
import uuid
import zipfile
from collections.abc import Mapping
from pathlib import Path


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace `path` with `content` in one step. Text is written as UTF-8."""
    path = path.resolve()  # write through a link instead of replacing it
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def zipped(files: Mapping[str, str]) -> bytes:
    """Return a zip of texts by name. The same files give the same bytes."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, text.encode(errors="replace"), zipfile.ZIP_DEFLATED)
    return data.getvalue()


def unused_name(path: Path) -> Path:
    """Return `path`, or `name-2.ext`, `name-3.ext`, ... if it is taken."""
    candidate, copy = path, 1
    while os.path.lexists(candidate):
        copy += 1
        candidate = path.with_stem(f"{path.stem}-{copy}")
    return candidate
