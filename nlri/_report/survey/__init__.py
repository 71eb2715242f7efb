"""What word lists, profiles, collocates and keywords are counted and laid out with."""
