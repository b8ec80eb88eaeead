"""What follows from a soil's curve, each with its interval. The formulas are in `models_spec/`."""
