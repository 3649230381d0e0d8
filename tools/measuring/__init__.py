"""The parts of tools/results."""
