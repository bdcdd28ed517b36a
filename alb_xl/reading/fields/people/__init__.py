"""The crew, and the task columns about people."""
