"""From tables to named samples: those of one table, of one file, and of several files."""
