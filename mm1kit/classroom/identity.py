"""From the ID that a student types to the numbers that they get."""

import hashlib
import re
import sys
import unicodedata
from typing import Any

from mm1kit.support.console import printable

LONGEST_ID = 80  # characters


def plain_id(typed: Any) -> str:
    """Return an ID without case, spaces or invisible characters; "" if nothing was typed."""
    if typed is None or typed is ...:
        return ""
    text = unicodedata.normalize("NFKC", str(typed)).casefold()
    visible = "".join(char for char in text if unicodedata.category(char)[0] not in "CZ")
    return visible if any(char.isalnum() for char in visible) else ""


def version_for(edition: str, label: str, student: str, count: int) -> int:
    """Choose one of a question's `count` versions. Handouts in use rely on this never changing."""
    whole = label.partition(".")[0]  # "ferry.a" and "ferry.b" have the same numbers
    return int(digest(f"{edition}\n{whole}\n{student}"), 16) % count


def digest(content: str | bytes) -> str:
    """Return a fingerprint of `content`, in hexadecimal."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()


def file_stem(text: str) -> str:
    """Reduce `text` to a name that any file system accepts."""
    spelled = re.sub(r"[^\w.@-]+", "-", printable(text, sys.getfilesystemencoding()))
    stem = spelled.encode()[:100].decode(errors="ignore").strip(".-")
    reserved = re.fullmatch(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", stem, re.IGNORECASE)
    return f"_{stem}" if reserved or not stem else stem
