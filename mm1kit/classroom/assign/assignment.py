"""Setting an assignment: from its TOML file to a handout and a key."""

from collections.abc import Sequence
from pathlib import Path

from mm1kit.classroom.assign.export import nbgrader_source
from mm1kit.classroom.assign.handout import handout, points
from mm1kit.classroom.assign.paper import LETTERS, print_papers
from mm1kit.classroom.assign.spec import read_spec
from mm1kit.classroom.assign.versions import make_key
from mm1kit.classroom.identity import LONGEST_ID, file_stem, plain_id
from mm1kit.classroom.key import Key, read_key
from mm1kit.classroom.outputs import Outputs
from mm1kit.jupyter.links import pip_source
from mm1kit.markup import prices_as_maths
from mm1kit.support.files import write_atomically

_DOLLAR = r"For a dollar sign write \$, which in TOML needs 'single quotes'."


def assign(
    spec_file: Path,
    out: Path,
    solved: Sequence[str] = (),
    nbgrader: bool = False,
    update: bool = False,
    install: str = "",
    papers: int = 0,
) -> list[str]:
    """Write the assignment's files under `out`, and return the lines to tell the instructor."""
    if not all(0 < len(plain_id(typed)) <= LONGEST_ID for typed in solved):
        raise ValueError(f"--solved takes a student ID of 1 to {LONGEST_ID} characters.")
    if not 0 <= papers <= len(LETTERS):
        raise ValueError(f"--print takes the number of versions, from 1 to {len(LETTERS)}.")
    spec = read_spec(spec_file)
    source = (url := install or spec.install) and pip_source(url)
    name, private = spec.name, out / "private"
    key_file, handout_name = private / f"{name}.key.json", f"handout/{name}.ipynb"
    key, notices = make_key(spec, _earlier_key(key_file, out / handout_name), update)
    notices += _prices_as_maths(key, spec.instructions)

    out.mkdir(parents=True, exist_ok=True)
    private.mkdir(mode=0o700, exist_ok=True)
    if not (private / ".gitignore").exists():  # handouts often travel by a public repository
        write_atomically(private / ".gitignore", "*\n")
    write_atomically(key_file, key.to_json())
    with Outputs(out, private / ".written.json", private / "edited") as files:
        blank = handout(key, spec.instructions, install=source)
        lines = [
            f"{key.title}: {points(key.total)}.",
            f"Hand out  {files.write(handout_name, blank)}",
            f"Keep      {key_file} (back it up: marking needs it)",
        ]
        for typed in solved:
            notebook = handout(key, spec.instructions, plain_id(typed), source)
            path = files.write(f"private/{name}.{file_stem(typed)}.ipynb", notebook)
            lines.append(f"Solved    {path}")
        if nbgrader:
            export = nbgrader_source(key, spec.instructions)
            lines.append(f"nbgrader  {files.write(f'private/source/{name}/{name}.ipynb', export)}")
        lines += print_papers(key, spec.instructions, papers, files)
    return [*lines, *(f"Note: {notice}" for notice in notices + files.notices)]


def _prices_as_maths(key: Key, instructions: str) -> list[str]:
    texts = {"the title or instructions": [key.title, instructions]}
    for question in key.listed:
        it = question.versions[0]
        messages = [slip.message for part in it.split().values() for slip in part.slips]
        texts[question.exercise] = [question.title, it.prompt, it.worked_solution(), *messages]
    return [
        f'In {place}, "{found[:60]}" will be set as maths. {_DOLLAR}'
        for place, some in texts.items()
        for found in prices_as_maths("\n\n".join(some))[:1]
    ]


def _earlier_key(key_file: Path, handout_file: Path) -> Key | None:
    if key_file.exists():
        return read_key(key_file)
    if handout_file.exists():
        raise ValueError(
            f"{handout_file} exists but its key, {key_file}, does not. Put the key back; "
            "or, to start afresh with new numbers, use a new --out folder."
        )
    return None
