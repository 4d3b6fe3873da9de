"""Reading what a student types, without ever running it.

Text goes through `spelling`, `tokens` and `grammar` to a term in `algebra`. `numerals` and
`formulas` add what may stand around one: `units`, `wording` and `instability`.
"""
