"""Reading what comes from the LMS: the uploaded files, who sent them, and the roster."""
