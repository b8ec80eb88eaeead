"""Warnings, remarks, notes and errors as data. The TOML files beside this one hold their words, by kind."""

from .message import Message
from .readers import PYTHON, Reader

__all__ = ["PYTHON", "Message", "Reader"]
