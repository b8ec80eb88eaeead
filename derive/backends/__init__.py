"""From kernels to the files of a package: a folder for each language."""
