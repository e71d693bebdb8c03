"""Several audits on one page."""
