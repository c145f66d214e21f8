"""Word lists, user dictionaries and the user's answers."""
