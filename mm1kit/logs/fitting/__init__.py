"""A Trace in, a report and its figure out. `analysis.fit` returns a `findings.Fit`."""
