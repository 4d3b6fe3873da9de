"""Reading a file that a person supplied, which may have any size or encoding."""

import re
from pathlib import Path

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
