"""The user's dictionary and corrections, and finding them in a text."""
