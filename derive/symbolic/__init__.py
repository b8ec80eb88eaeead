"""From a spec to its derivation: derivatives, limits, the inflection and the inverse."""
