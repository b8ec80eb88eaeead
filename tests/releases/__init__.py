"""What each release offered and stored, to which today's code is held."""
