"""The options of one `mm1kit grade` command, and the paths that follow from them."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Job:
    """What `mm1kit grade` was asked to do."""

    key: Path
    submissions: Path
    out: Path
    jobs: int
    roster: Path | None = None
    gradebook: Path | None = None
    column: str = ""
    id_column: str = ""
    use: list[str] = field(default_factory=list)  # files that count, whatever else was sent
    ids: dict[str, str] = field(default_factory=dict)  # by file
    drop_missing: bool = False
    encoding: str = ""
    replace_marks: list[str] | None = None  # whose; everyone's if it is empty
    markers: list[str] = field(default_factory=list)
    merge: list[Path] = field(default_factory=list)
    out_of: float | None = None  # None is "as last time", here and below
    solutions: bool | None = None

    @property
    def gradebook_copy(self) -> str:
        """The name of the filled-in copy. Blackboard calls its text files .xls."""
        return f"gradebook-filled{self.gradebook.suffix}" if self.gradebook else ""

    @property
    def sheet(self) -> Path:
        """The marking sheet."""
        return self.out / "marking.xlsx"

    @property
    def shares(self) -> Path:
        """The folder of the markers' sheets, all of which are merged."""
        return self.out / "markers"

    @property
    def state(self) -> Path:
        """The folder for what one run remembers for the next."""
        return self.out / ".state"

    @property
    def own_files(self) -> list[Path]:
        """The instructor's files, which are not submissions wherever they are."""
        return [self.out, self.key, *self.merge, *filter(None, [self.gradebook, self.roster])]

    def check_out(self) -> None:
        """Refuse an output folder in which writing would spoil an input."""
        if self.out.resolve() == self.submissions.resolve():
            raise ValueError("--out is the folder of submissions. Give it a folder of its own.")
        copy = self.out / self.gradebook_copy
        if self.gradebook and self.gradebook.resolve() == copy.resolve():
            raise ValueError(
                f"{self.gradebook} is the copy that grade writes. Give the LMS's export."
            )
