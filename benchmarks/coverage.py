"""How often the 95% interval for Wq covers the truth."""

from mm1kit import MM1, simulate
from mm1kit.support.tables import Table

RUNS, CUSTOMERS = 1000, 100_000


def measure() -> Table:
    rows = []
    for rho in (0.5, 0.8, 0.9):
        waits = [simulate(MM1(rho, 1), CUSTOMERS, seed=seed).Wq for seed in range(RUNS)]
        covered = sum(rho / (1 - rho) in wait for wait in waits) / RUNS
        warned = sum(bool(wait.warning) for wait in waits) / RUNS
        rows.append([rho, f"{covered:.1%}", f"{warned:.1%}"])
    title = f"{RUNS:,} runs of M/M/1, each of {CUSTOMERS:,} customers"
    return Table(["ρ", "covered", "called too short"], rows, title)
