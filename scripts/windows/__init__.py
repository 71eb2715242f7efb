"""`build` makes the portable Windows zip. Under Wine, `jobs` tries it and `test` runs the tests."""
