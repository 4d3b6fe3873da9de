"""Writing results out: marks, feedback pages, the class report and the gradebook."""
