"""Engines cut normalised text into words, read them and classify them. They do no I/O."""
