"""Show an algorithm's real source in a notebook."""

import inspect
import re
from collections.abc import Callable

from IPython.display import Markdown


def show_source(function: Callable[..., object]) -> Markdown:
    """The source of a function, without its docstring."""
    source = re.sub(r'\n +""".*?"""', "", inspect.getsource(function), count=1, flags=re.DOTALL)
    return Markdown(f"```python\n{source}```")
