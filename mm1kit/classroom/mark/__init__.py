"""From recorded answers to results. Each stage returns new results, and changes none."""
