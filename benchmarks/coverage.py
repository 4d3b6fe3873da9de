"""How often the 95% interval for Wq covers the truth, or else warns."""

from scipy import stats

from mm1kit import MG1, MM1, Gamma, simulate
from mm1kit.support.tables import Table

RUNS, CUSTOMERS = 1000, 100_000
MODELS = {
    "M/M/1, ρ = 0.5": MM1(0.5, 1),
    "M/M/1, ρ = 0.8": MM1(0.8, 1),
    "M/M/1, ρ = 0.9": MM1(0.9, 1),
    "Gamma service with SCV 10, ρ = 0.8": MG1(0.8, Gamma(mean=1, scv=10)),
    "lognormal service with σ = 1, ρ = 0.49": MG1(0.3, stats.lognorm(1)),
    "Pareto service with index 2.5, ρ = 0.5": MG1(0.5, stats.pareto(2.5, scale=0.6)),
}


def measure() -> Table:
    rows = []
    for name, model in MODELS.items():
        waits = [simulate(model, CUSTOMERS, seed=seed).Wq for seed in range(RUNS)]
        covered = sum(model.Wq in wait for wait in waits)
        warned = sum(bool(wait.warning) for wait in waits)
        silent = sum(model.Wq not in wait and not wait.warning for wait in waits)
        rows.append([name, *(f"{count / RUNS:.1%}" for count in (covered, warned, silent))])
    title = f"{RUNS:,} runs of each, with {CUSTOMERS:,} customers"
    return Table(["", "covered", "warned", "missed, with no warning"], rows, title)
