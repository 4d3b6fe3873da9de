"""Copy the course to a student's folder, never over their work."""

from pathlib import Path

from mm1kit.support.files import unused_name, write_atomically

_PACKAGE = Path(__file__).parent.parent
# A wheel holds the course inside the package; a checkout holds it alongside.
COURSE = _PACKAGE / "course" if (_PACKAGE / "course").is_dir() else _PACKAGE.parent / "course"
FIRST_CHAPTER = "00-start-here.ipynb"


def chapters() -> list[Path]:
    """The original notebooks, in order."""
    return sorted(COURSE.glob("[0-9][0-9]-*.ipynb"))


def find_chapter(name: str) -> Path:
    """The chapter meant by `2`, `02`, `stability` or `02-stability.ipynb`."""
    wanted = Path(name.strip()).name.lower().removesuffix(".ipynb").replace(" ", "-")
    for chapter in chapters():
        number, _, title = chapter.stem.partition("-")
        if wanted in (str(int(number)), number, title, chapter.stem):
            return chapter
    known = ", ".join(chapter.stem for chapter in chapters())
    raise ValueError(f"there is no chapter {name!r}. Give the number or name of one of: {known}")


def copy_missing(folder: Path) -> list[Path]:
    """Add the chapters, reference pages and data that `folder` lacks, and return the new files."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the course, new or existing.")
    folder.mkdir(parents=True, exist_ok=True)
    added = []
    for name, original in student_files().items():
        copy = folder / name
        if not (copy.exists() or copy.is_symlink()):
            copy_file(original, copy)
            added.append(copy)
    return added


def copy_afresh(chapter: Path, folder: Path) -> Path:
    """Put an unedited copy of `chapter` beside the student's own, and return it."""
    copy = folder / chapter.name
    if not (copy.is_file() and copy.read_bytes() == chapter.read_bytes()):
        copy = unused_name(copy)
        copy_file(chapter, copy)
    return copy


def trust(path: Path) -> None:
    """Sign a notebook, as `jupyter trust` does, so that its stored outputs keep their styles."""
    import nbformat
    from nbformat.sign import NotebookNotary

    notary = NotebookNotary()
    Path(notary.data_dir).mkdir(parents=True, exist_ok=True)
    try:
        notary.sign(nbformat.read(path, as_version=nbformat.NO_CONVERT))
    finally:
        notary.store.close()


def student_files() -> dict[str, Path]:
    """The originals of all that a student gets, by their paths within the course."""
    data = [
        path
        for path in sorted(COURSE.glob("data/**/*"))
        if path.is_file()
        and not any(part.startswith((".", "__")) for part in path.relative_to(COURSE).parts)
    ]
    originals = [*chapters(), *sorted(COURSE.glob("*.md")), *data]
    return {path.relative_to(COURSE).as_posix(): path for path in originals}


def copy_file(original: Path, copy: Path) -> None:
    """Write `copy` in one step, and trust it if it is a notebook."""
    copy.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(copy, original.read_bytes())
    if original.suffix == ".ipynb":
        trust(original)  # a signature follows the content, so an edited file never gains one
