"""Files: reading instances, and reading and writing results."""

from .loading import load, load_result, save

__all__ = ["load", "load_result", "save"]
