"""The changes to the readings that still apply. After a file is edited, some may name a point that is gone."""

from collections.abc import Collection, Iterable, Mapping

from .._core.omissions import Point, points_of
from .._core.samples import Sample
from .._workflows.edits import points_of_k
from .choices import Choices
from .controls import Texts


def texts(choices: Choices, samples: Mapping[str, Sample | None], chosen: Collection[str]) -> Texts:
    """As the command line takes them."""
    found: Texts = {"correct": [], "add": [], "omit": [], "omit_k": []}
    for name in _edited(choices):
        if name not in chosen or (sample := samples.get(name)) is None:
            continue
        in_file = _names(points_of(sample))
        corrected = [(old, new) for own, old, new in choices.corrected if own == name and str(old) in in_file]
        added = [point for own, point in choices.added if own == name]
        present = list(in_file)
        for old, new in corrected:
            if str(old) in present:
                present.remove(str(old))
            present.append(str(new))
        present += _names(added)
        of_k = _names(points_of_k(sample.conductivity))

        found["correct"] += [f"{name}={old}:{new}" for old, new in corrected]
        found["add"] += [f"{name}={point}" for point in added]
        for option, omitted, points in (("omit", choices.omitted, present), ("omit_k", choices.omitted_k, of_k)):
            found[option] += [
                f"{name}={own.point}" for own in omitted if own.sample == name and str(own.point) in points
            ]
    return found


def count_lost(choices: Choices, samples: Mapping[str, Sample | None]) -> int:
    made = sum(map(len, (choices.corrected, choices.added, choices.omitted, choices.omitted_k)))
    return made - sum(map(len, texts(choices, samples, samples).values()))


def _edited(choices: Choices) -> list[str]:
    changes = (*choices.corrected, *choices.added, *choices.omitted, *choices.omitted_k)
    return list(dict.fromkeys(str(change[0]) for change in changes))


def _names(points: Iterable[Point]) -> list[str]:
    return list(map(str, points))
