"""The course and the docs as static pages, which need no Python and no outside request."""
