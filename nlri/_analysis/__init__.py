"""Documents to passages of words: normalise, run an engine, look up, restore offsets."""
