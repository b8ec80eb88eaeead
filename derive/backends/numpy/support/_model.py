"""Stands in for the `_model.py` of a generated package, which is a copy of the module below."""

from ....language.model import Mirror, Model, Parameter, Relation

__all__ = ["Mirror", "Model", "Parameter", "Relation"]
