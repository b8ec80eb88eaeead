"""What release 2 (commit bb595e0) offered and wrote. Nothing here but `record.py` is ever edited."""
