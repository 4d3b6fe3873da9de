"""Work that outlives a server."""

from typing import Any

ACTIONS: dict[str, Any] = {}
