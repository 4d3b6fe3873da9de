"""Running a student's notebook, which is untrusted, and bringing back only its answers."""
