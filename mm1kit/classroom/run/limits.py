"""What one notebook may use."""

from dataclasses import dataclass

DISK_MEGABYTES = 200
MOST_FILES = 5_000
MOST_PROCESSES = 64
MOST_RESTARTS = 10
ANSWER_MEGABYTES = 20  # all that a kernel may report


@dataclass(frozen=True)
class Limits:
    """`seconds` is for each cell; `megabytes` is memory, for all the notebook's processes."""

    seconds: float = 20
    megabytes: int = 2048

    @property
    def notebook_seconds(self) -> float:
        """The time for all of a notebook's cells together."""
        return max(60, 10 * self.seconds)
