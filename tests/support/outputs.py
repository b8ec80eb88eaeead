"""Write the files that the commands take, and read back the tables and plots that they give."""

import re

import numpy as np
from matplotlib.figure import Figure


def write_csv(path, header, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    path.write_text("\n".join([header, *rows]))
    return path


def numbers(text):
    """Every number that is not part of a name."""
    return [float(found) for found in re.findall(r"(?<![\w.^])[-+]?\d+(?:\.\d+)?(?:e[-+]\d+)?", text)]


def numbers_after(start, text):
    """Those on the rest of the first line that starts so."""
    lines = (line.strip() for line in text.splitlines())
    return numbers(next(line for line in lines if line.startswith(start)).removeprefix(start))


def axes():
    return Figure().subplots()


def line(ax, label):
    """The x and y of the first line whose label starts so."""
    return next(one for one in ax.lines if one.get_label().startswith(label)).get_xydata().T


def shaded(ax):
    """The x of the one filled area, with its lower and upper edge."""
    [area] = ax.collections
    x, y = area.get_paths()[0].vertices.T
    places = np.unique(x)
    return places, np.array([y[x == at].min() for at in places]), np.array([y[x == at].max() for at in places])
