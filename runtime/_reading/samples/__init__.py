"""From tables to named samples: first those of one table, and then those of a whole file."""
