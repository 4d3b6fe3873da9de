"""A file in, a Trace out. `reader.read_log` runs the stages in this order:

sources     the file, as rows of text
log_table   the headers and the rows of data among them
roles       which column holds which time
values      those columns as numbers, with one unit and one origin
customers   the Trace, without the times that are impossible
"""
