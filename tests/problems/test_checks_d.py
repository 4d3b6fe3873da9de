"""Quick checks of chapters 08 and 09, against answers found another way."""

import pytest

from mm1kit.exercises import bank


@pytest.mark.parametrize("percent", [60, 75, 80])
def test_the_in_tray_agrees_with_a_wait_made_of_busy_periods(percent):
    """In M/M/1 under LIFO, whoever finds the server busy waits for exactly one busy period."""
    rho = percent / 100
    mean = rho / (1 - rho)
    fifo, lifo = rho * 2 / (1 - rho) ** 2, rho * 2 / (1 - rho) ** 3  # second moments
    problem = bank.find("variability.in_tray").build(percent, mean, (fifo - mean**2) ** 0.5)
    assert problem.answer == pytest.approx((lifo - mean**2) ** 0.5)
