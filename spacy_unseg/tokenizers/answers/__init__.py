"""What to ask the user, and how the answers are applied."""
