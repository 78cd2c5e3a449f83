"""Net thrust from the engine deck, which the procedures plugin reads."""

from jnframework_procedures import Engines

__all__ = ["Engines"]
