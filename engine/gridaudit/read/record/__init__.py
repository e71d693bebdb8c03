"""The sealed record of an audit: keeping what a run reads, and reading it back."""
