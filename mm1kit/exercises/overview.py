"""How far a student has got: in the whole course, or in one chapter."""

from dataclasses import dataclass
from typing import Any

from mm1kit.exercises import bank
from mm1kit.exercises.cards import GREEN
from mm1kit.exercises.declaration import Declaration
from mm1kit.exercises.live import LiveCard
from mm1kit.exercises.work import history
from mm1kit.exercises.work.steps import Standing, Steps
from mm1kit.jupyter.chapters import chapters
from mm1kit.support.tables import Table

MARKS = {"solved": "●", "helped": "◐", "open": "○"}
WORDS = {"solved": "Solved", "helped": "Solved after a look at the solution", "open": "Not solved"}


@dataclass(frozen=True, repr=False)
class Overview(Table):
    """A table of progress, which a notebook shows as a card that keeps up to date."""

    chapter: str | None = None

    def _ipython_display_(self) -> None:
        ProgressCard(self.chapter).show()


class ProgressCard(LiveCard):
    def __init__(self, chapter: str | None) -> None:
        self.chapter = chapter

    def card(self) -> tuple[str, str]:
        table = progress(self.chapter)
        rows = [f"- {row[0]}: {str(row[1]).lower()}" for row in table.rows]
        return "\n\n".join([f"**{table.title}**", "\n".join(rows), table.note]).strip(), GREEN

    def view(self) -> dict[str, Any]:
        steps, note = history.load()
        table = _table(self.chapter, steps, note)
        links: list[dict[str, str] | None]
        if self.chapter is None:
            links = [{"notebook": path.name} for path in chapters()]
        else:
            named = zip(_listed(self.chapter, steps), table.rows, strict=True)
            links = [None if row[1] == WORDS["solved"] else {"name": name} for name, row in named]
        return {
            "kind": "progress",
            "header": list(table.header[:3]),
            "rows": [list(row[:3]) for row in table.rows],
            "links": links,
            "note": table.note,
            "texts": {"title": table.title},
        }


def progress(chapter: str | None = None) -> Table:
    """Show what you have solved in each chapter, or in one, such as "stability"."""
    if chapter is not None and chapter not in bank.CHAPTERS:
        known = ", ".join(map(repr, bank.CHAPTERS))
        raise ValueError(f"There is no chapter called {chapter!r}. Name one of {known}.")
    return _table(chapter, *history.load())


def _table(chapter: str | None, steps: Steps, note: str) -> Table:
    chosen = [chapter] if chapter else bank.CHAPTERS
    exercises = {name: it for key in chosen for name, it in _listed(key, steps).items()}
    standings = {name: Standing.of(name, steps) for name in exercises}
    title = f"Solved: {sum(it.state != 'open' for it in standings.values())} of {len(exercises)}"
    if chapter is None:
        rows = [_chapter_row(key, steps) for key in bank.CHAPTERS]
        if any(it.state == "helped" for it in standings.values()):
            note = f"{MARKS['helped']} {WORDS['helped']}. {note}".strip()
        return Overview(["Chapter", "Solved", "", "Next"], rows, title, note)
    rows = [[exercises[name].title, WORDS[it.state], it.effort] for name, it in standings.items()]
    return Overview(["Exercise", "So far", ""], rows, title, note, chapter)


def _listed(chapter: str, steps: Steps) -> dict[str, Declaration]:
    """Return what a chapter sets, and any retired exercise that the student has solved."""
    return {
        name: it
        for name, it in bank.in_chapter(chapter).items()
        if not it.retired or Standing(steps.get(name, [])).state != "open"
    }


def _chapter_row(chapter: str, steps: Steps) -> list[str]:
    states = {name: Standing(steps.get(name, [])).state for name in _listed(chapter, steps)}
    left = [name for name, state in states.items() if state == "open"]
    count = f"{len(states) - len(left)} of {len(states)}"
    marks = "".join(MARKS[state] for state in states.values())
    return [bank.CHAPTERS[chapter], count, marks, left[0] if left else "✓"]
