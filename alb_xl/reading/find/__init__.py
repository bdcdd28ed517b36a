"""Where the tables are, what kind each is, and its shape."""
