from scipy import optimize, stats


def toll_bridge(mean, offsets, cars, limit, wanted):
    def t(batches):
        """Rounded, as the story gives it."""
        return round(stats.t.ppf(0.975, batches - 1), 3)

    batches = [mean + offset for offset in offsets]
    assert sum(batches) == 5 * mean
    error, test = stats.sem(batches), stats.ttest_1samp(batches, limit)
    shown = "The bridge meets" if test.statistic < 0 else "The bridge breaks"
    return {
        "a": error,
        "b": t(5) * error,
        "c": optimize.brentq(lambda n: (mean + 7) / n**0.5 - error, 1, cars),
        "d": optimize.brentq(lambda n: t(16) * error * (cars / n) ** 0.5 - wanted, cars, 1e8),
        "e": shown if test.pvalue < 0.05 else "Neither",
    }
