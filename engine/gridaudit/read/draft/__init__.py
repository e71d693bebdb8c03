"""A first scenario for exports that have none: guessed as data, and then written as YAML."""
