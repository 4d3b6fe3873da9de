"""The course in Jupyter: `chapters` copies it to a student's folder, and `server` opens it."""
