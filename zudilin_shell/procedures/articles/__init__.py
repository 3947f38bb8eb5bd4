"""Articles on the limit of a sum."""

from .composition import article, franel_article

__all__ = ["article", "franel_article"]
