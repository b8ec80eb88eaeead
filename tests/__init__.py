import os

# The processes that tests start must round as this one does, and the two test workers already fill two cores.
for _library in ("OMP", "OPENBLAS", "MKL"):
    os.environ[f"{_library}_NUM_THREADS"] = "1"
