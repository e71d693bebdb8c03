"""A pandapower network, read from its JSON file."""
