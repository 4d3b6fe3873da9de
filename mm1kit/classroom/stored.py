"""Reading text files, and the version check that every stored format shares."""

import json
import re
from pathlib import Path
from typing import Any

from mm1kit.support.delimited import detect

_STRAY = re.compile("[\udc80-\udcff]")  # what a byte that is not UTF-8 decodes to


def read_limited(path: Path, megabytes: int, what: str) -> bytes:
    """Return a file's bytes, or refuse one too large to be `what`."""
    with path.open("rb") as file:
        data = file.read(megabytes * 2**20 + 1)
    if len(data) > megabytes * 2**20:
        raise ValueError(f"{path} is over {megabytes} MB, the limit for {what}. Is it that file?")
    return data


def decoded(data: bytes, guess: bool = True) -> str:
    """Return the text of a file in UTF-8, -16 or -32. With `guess`, other bytes are Western."""
    dialect = detect(data)
    body = data[len(dialect.bom) :]
    if dialect.encoding.startswith(("utf-16", "utf-32")):
        return body.decode(dialect.encoding, "replace").rstrip("\0\x1a")
    text = body.decode("utf-8", "surrogateescape").rstrip("\0\x1a")
    if not guess and (stray := _STRAY.search(text)):
        line = text.count("\n", 0, stray.start()) + 1
        raise ValueError(f"line {line} has letters in an unknown code page. Save it as UTF-8.")
    return _STRAY.sub(lambda it: bytes([ord(it[0]) % 256]).decode("cp1252", "replace"), text)


def dump(kind: str, version: int, fields: dict[str, Any]) -> str:
    """Return `fields` as JSON that says what it is."""
    return json.dumps({"format": f"mm1kit {kind}", "version": version, **fields}) + "\n"


def load(kind: str, version: int, data: bytes, source: object) -> dict[str, Any]:
    """Return the fields given to `dump`."""
    try:
        fields = json.loads(decoded(data))
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict) or fields.pop("format", None) != f"mm1kit {kind}":
        raise ValueError(f"{source} is not an mm1kit {kind}, or it is damaged.")
    check_version(fields.pop("version", None), version, source)
    return fields


def check_version(found: object, known: int, source: object) -> None:
    """Refuse a format that this mm1kit might misread."""
    if str(found).strip() != str(known):
        raise ValueError(
            f"{source} has format version {found}, and this mm1kit reads version {known}. "
            "Upgrade mm1kit."
        )
