"""A user's own list or table, given back in another order or with one more column."""
