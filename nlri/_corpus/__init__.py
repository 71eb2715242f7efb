"""The corpus file, queries and corrections."""
