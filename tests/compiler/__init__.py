"""From a spec to its derivation, its audit and its evaluators."""
