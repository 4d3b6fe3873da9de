"""Keeping a student's work: the progress file, and the copies that outlive a server."""
