"""One engine for every model: many curves and many starts at once, as flat arrays."""
