"""The result sheets of a line with shared operations: the plan, and a card for each person."""
