"""The built-in model specs, and in `claims/` what the papers print about them."""
