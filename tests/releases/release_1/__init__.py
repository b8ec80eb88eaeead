"""What release 1 (commit 1e074f0) offered and wrote. Nothing here but `record.py` is ever edited."""
