"""Checks wording against a corpus: finds suspect places, proposes corrections, ranks them."""
