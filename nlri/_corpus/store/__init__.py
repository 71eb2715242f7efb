"""The corpus file: its format, and reading and writing it."""
