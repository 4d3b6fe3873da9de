"""Quick checks of chapters 06 and 11, against working done apart from the bank."""

import pytest

from mm1kit.exercises import bank
from tests.problems.routes.chains import solve


@pytest.mark.parametrize(
    ("letters", "back", "reads", "seen"), [(4, 50, 12, 5), (5, 20, 10, 3), (6, 25, 15, 4)]
)
def test_a_glance_agrees_with_the_chain_of_both_desks(letters, back, reads, seen):
    def moves(state):
        typing, reading = state
        done = reads * (reading > 0)
        return {
            (typing + 1, reading): letters * (typing + reading < 32),
            (typing - 1, reading + 1): 14 * (typing > 0),
            (typing + 1, reading - 1): done * back / 100,
            (typing, reading - 1): done * (1 - back / 100),
        }

    row = {n: chance for (typing, n), chance in solve(moves, (0, 0)).items() if typing == seen}
    problem = bank.find("networks.glance").build(letters, back, reads, seen)
    assert problem.answer == pytest.approx(1 - (row[0] + row[1]) / sum(row.values()), rel=1e-3)


@pytest.mark.parametrize(
    ("first", "second", "verdict"),
    [
        (610, 850, "Both shapes are plausible"),
        (420, 970, "The exponential is plausible"),
        (975, 350, "The exponential fails"),
        (990, 985, "Both shapes fail"),
    ],
)
def test_a_shape_fails_if_nearly_all_its_samples_fit_better(first, second, verdict):
    options = bank.find("own_queue.two_shapes").build(first, second).options
    assert [it.right for it in options] == [it.text.startswith(verdict) for it in options]
