"""What every layer shares: errors, units, samples, the catalogue of models, and results as plain data."""
