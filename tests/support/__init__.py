"""What the tests share: independent references, synthetic inputs, and readers of our outputs."""
