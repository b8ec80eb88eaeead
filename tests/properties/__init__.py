"""What follows from a curve: properties, strength, and the volumes of a shrinking soil."""
