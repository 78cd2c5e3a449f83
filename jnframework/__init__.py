"""Aircraft noise prediction, from engine state to EPNL, with each published method a plugin.

Only the names in ``__all__`` here and in `cli`, `testing` and the modules of `builtin` are public.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
