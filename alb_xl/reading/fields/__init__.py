"""The tasks' fields, from columns whose roles are settled."""
