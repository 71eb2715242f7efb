"""The workbench: a corpus in the browser."""
