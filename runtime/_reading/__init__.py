"""One reader for every command: bytes → a grid of cells → columns with a meaning → samples."""
