"""The checks of tools/lint that take more than one command."""
