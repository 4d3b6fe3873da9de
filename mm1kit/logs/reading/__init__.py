"""A file in, a Trace out. `reader.read_log` runs the stages in this order:

sources     the file, as a table of text; `text_formats` and `named_fields` know the formats
sheets      what a row stands for: `events` become customers, and `intervals` are refused
roles       which column holds which time
values      those columns as numbers, with one unit and one origin, and without `placeholders`
customers   the Trace, without the times that are impossible
"""
