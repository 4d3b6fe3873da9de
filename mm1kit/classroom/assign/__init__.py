"""Setting homework: from a list of exercises to a handout and a key."""
