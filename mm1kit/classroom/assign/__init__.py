"""Setting homework: from a list of exercises to a handout, a key and links to them."""
