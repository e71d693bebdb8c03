"""A scenario as a form: its settings beside the cells that they describe, and changes written back to its file."""
