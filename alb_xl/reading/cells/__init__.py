"""What one cell says: a number, a time, a list of tasks, or a word of the vocabulary."""
