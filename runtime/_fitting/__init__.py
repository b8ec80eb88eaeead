"""From samples and a model to fits as plain data. One engine serves every model, and many curves at once."""
