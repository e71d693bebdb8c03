"""An OpenDSS model, read by its own engine."""
