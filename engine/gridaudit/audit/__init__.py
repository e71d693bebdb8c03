"""What a regulation makes of a real log: verdicts, totals, payments and rankings."""
