"""Whole jobs: files and options in, results out. They know nothing of terminals, so any front end can call them."""
