"""What a letter to a customer says, read from the evaluation that the audit uses."""
