"""From YAML and formula text to a checked spec. Every mistake is reported with its file and line."""
