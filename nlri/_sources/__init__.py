"""Files to documents: encodings, Aozora notation, markup, tables and archives."""
