"""nlri on Windows: `build` makes the portable zip; `jobs` tries it, and `test` the code, in Wine."""
