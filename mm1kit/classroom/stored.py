"""The envelope that stored formats share: JSON that names its format and its version."""

import json
from typing import Any

from mm1kit.support.inputs import decoded


def dump(kind: str, version: int, fields: dict[str, Any]) -> str:
    """Return `fields` as JSON that says what it is."""
    return json.dumps({"format": f"mm1kit {kind}", "version": version, **fields}) + "\n"


def load(kind: str, version: int, data: bytes, source: object) -> dict[str, Any]:
    """Return the fields given to `dump`, at this `version` or an earlier one."""
    try:
        fields = json.loads(decoded(data))
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict) or fields.pop("format", None) != f"mm1kit {kind}":
        raise ValueError(f"{source} is not an mm1kit {kind}, or it is damaged.")
    fields["version"] = check_version(fields.get("version"), version, source)
    return fields


def check_version(found: object, known: int, source: object) -> int:
    """Return a format's version, or refuse one that this mm1kit might misread."""
    if str(found).strip() not in map(str, range(1, known + 1)):
        raise ValueError(
            f"{source} has format version {found}, and this mm1kit reads up to version {known}. "
            "Upgrade mm1kit."
        )
    return int(str(found))
