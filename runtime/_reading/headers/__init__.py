"""What the words of a header say, in several languages."""
