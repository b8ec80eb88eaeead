"""The compiler. `generate.py` drives it, and each folder is a stage that imports only the stages before it:

    language → symbolic → kernels → backends
                        → audit

`maths` has the tools that all of them use. `update.py` and `cache.py` call the driver only for what is new.
"""
