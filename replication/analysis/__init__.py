"""The book's methods on a stock of your own. This is a teaching model, not a stock assessment."""

from lazy_loader import attach_stub as _attach

# The names are listed in __init__.pyi, and each is imported on first use.
__getattr__, __dir__, __all__ = _attach(__name__, __file__)
