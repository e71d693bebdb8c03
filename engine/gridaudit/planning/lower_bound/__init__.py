"""A lower bound on every plan, which is what proves one the best."""
