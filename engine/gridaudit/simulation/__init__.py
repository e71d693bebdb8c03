"""Simulated years judged by regulations: where the network and the law meet."""
