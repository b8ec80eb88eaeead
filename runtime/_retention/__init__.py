"""The plain fit and the comparison of models, as users call them. The papers' methods build on these."""
