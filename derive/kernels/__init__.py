"""From a derivation to stabilised straight-line steps, in no particular language."""
