"""The page in a browser. It turns what is chosen there into one call of a workflow, as the command line does."""
