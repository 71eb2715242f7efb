"""Concordances, word lists and survey figures, and the writers that print them."""
