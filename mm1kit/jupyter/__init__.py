"""The course in Jupyter: `chapters` copies it, `upgrade` keeps it current and `server` opens it."""
