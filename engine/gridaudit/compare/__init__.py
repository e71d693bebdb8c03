"""What changed between two results, and for whom."""
