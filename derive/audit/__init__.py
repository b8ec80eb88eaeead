"""From a derivation and what papers print to verdicts, and to steps that a person can read."""
