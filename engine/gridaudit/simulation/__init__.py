"""Simulated years of a network, evaluated under regulations: the only layer that knows both."""
