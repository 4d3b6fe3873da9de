"""The problems of the problem sets and the sample exams. No chapter sets them."""
