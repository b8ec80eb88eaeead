"""What a report says that no calculation can: whose project it is, where a sample was taken, who checked it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

OF_PROJECT = {
    "project": "Project",
    "client": "Client",
    "laboratory": "Laboratory",
    "date": "Date",
    "method": "Test method",
    "tested_by": "Tested by",
    "checked_by": "Checked by",
    "notes": "Notes",
}
OF_SAMPLE = {
    "depth": "Depth",
    "description": "Soil",
    "method": "Test method",
    "date": "Date of test",
    "notes": "Notes",
}
"""The label of each key."""


@dataclass(frozen=True)
class Details:
    texts: Mapping[tuple[str | None, str], str] = field(default_factory=dict)
    """By sample and key. The sample is None for the whole project."""
    reasons: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """Why a point was left out, by its sample and its name."""

    def of_project(self, key: str) -> str:
        return self.texts.get((None, key), "")

    def of_sample(self, sample: str, key: str) -> str:
        """The project's method is that of every sample which has none of its own."""
        return self.texts.get((sample, key)) or (self.of_project(key) if key == "method" else "")
