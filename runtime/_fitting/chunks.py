"""Cut many samples into chunks, and fit those here or on an executor."""

from collections import deque
from collections.abc import Hashable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple, Protocol

from .._core.samples import Sample
from .search import FEWEST_IN_OUTLINE

_CHUNK_POINTS = 6000  # bounds the working memory, and keeps it near the processor's cache
_IN_FLIGHT = 256  # chunks handed to an executor at once: enough for any machine's cores, without copying all the data


class Settings(Protocol):
    """A frozen dataclass that says what is to be done with each sample."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    @property
    def unit(self) -> str: ...

    @property
    def kind(self) -> str: ...

    @property
    def cost(self) -> int:
        """Of one point, where that of a plain fit is 1."""

    def fit(self, names: Sequence[Hashable], samples: Sequence[Any]) -> list[Any]:
        """The outcome of each sample."""


class _Chunk(NamedTuple):
    settings: Settings
    names: list[Hashable]
    samples: list[Any]

    def fit(self) -> list[Any]:
        return self.settings.fit(self.names, self.samples)


def fit_in_chunks(settings: Settings, samples: Mapping[Any, Any], executor: Executor | None) -> Iterator[list[Any]]:
    """The results of one chunk after another, in the order of the samples."""
    if executor is None:
        yield from (chunk.fit() for chunk in _chunks(settings, samples))
        return
    waiting: deque[Future[list[Any]]] = deque()
    for chunk in _chunks(settings, samples):
        waiting.append(executor.submit(chunk.fit))
        if len(waiting) > _IN_FLIGHT:
            yield waiting.popleft().result()
    while waiting:
        yield waiting.popleft().result()


def _chunks(settings: Settings, samples: Mapping[Any, Any]) -> Iterator[_Chunk]:
    """A chunk's samples share all the settings that a sample can bring with it."""
    chunk, points, shared = _Chunk(settings, [], []), 0, None
    for name, sample in samples.items():
        own = _own_settings(settings, sample)
        cost = _as_searched(_length(sample)) * settings.cost
        if own != shared or points + cost > _CHUNK_POINTS:
            if chunk.names:
                yield chunk
            chunk, points, shared = _Chunk(replace(settings, **own), [], []), 0, own
        chunk.names.append(name)
        chunk.samples.append(sample)
        points += max(cost, 1)  # even an empty sample takes some memory
    if chunk.names:
        yield chunk


def _own_settings(settings: Settings, sample: Any) -> dict[str, Any]:
    """A Sample knows its unit and its kind. Its error of suction counts where the settings leave that open."""
    own: dict[str, Any] = {"unit": "kPa", "kind": sample.kind or settings.kind} if isinstance(sample, Sample) else {}
    if getattr(settings, "suction_error", 0.0) is None:
        own["suction_error"] = sample.suction_error if isinstance(sample, Sample) else 0.0
    return own


def _as_searched(points: int) -> int:
    """Most of the work on a long curve is done on its outline."""
    return min(points, FEWEST_IN_OUTLINE + points // 8)


def _length(sample: Any) -> int:
    try:
        return len(sample.suction if isinstance(sample, Sample) else sample[0])
    except (TypeError, LookupError):
        return 0  # the engine says what is wrong with it
