"""Articles on the limit of a sum, and on an irrationality measure."""

from .composition import article, franel_article
from .files import Article, require_ending

__all__ = ["Article", "article", "franel_article", "require_ending"]
