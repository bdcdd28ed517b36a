"""The role of each column of the task table."""
