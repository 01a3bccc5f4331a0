"""Markdown as Jupyter reads it. Mathematics becomes MathML, which browsers typeset."""

import html
import re
import warnings
from collections.abc import Mapping
from typing import Any

from latex2mathml.converter import convert
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from ..drawing.styles import COLOURS

# A list item that holds nothing else goes too.
_MARKED = '<span class="notebook-only">(?:(?!</span>).)*</span>'
_FOR_NOTEBOOKS = re.compile(rf"^- {_MARKED}$\n?| ?(?<!`){_MARKED}", re.MULTILINE)
_FORMULA_AND_STOP = re.compile(r"<math(?:(?!</math>).)*</math>[.,;:?)]+")
_PRIMED = re.compile("<msup>((?:(?!</?msup>).)*)<mi>(&#x0203[2-4];)</mi></msup>")
# TeX puts no room around a slash, a bar or `max`, or a sign that follows a relation or a comma.
_SET_TIGHT = re.compile(
    r'<mo((?: stretchy="false")?>(?:&#x0002F;|&#x0007C;)|>(?:max|min)(?=</mo><mo stretchy)'
    r"|(?<=(?:0003D|0002C|00028|02264|02265|0003C|0003E);</mo><mo)>(?:&#x02212;|&#x0002B;))"
)


def render(source: str, attachments: Mapping[str, Any] | None = None) -> str:
    """Return the HTML of a Markdown text, without the parts that are marked as for notebooks."""
    source = _FOR_NOTEBOOKS.sub("", source)
    for light, dark in COLOURS.values():  # a word that is underlined in a figure's colour
        source = source.replace(f'solid {light}">', f'solid light-dark({light},{dark})">')
    parser = MarkdownWithMath(renderer=_Renderer(escape=False, attachments=dict(attachments or {})))
    return _FORMULA_AND_STOP.sub(r'<span class="unbroken">\g<0></span>', parser.render(source))


class _Renderer(IPythonRenderer):
    def heading(self, text: str, level: int, **_: Any) -> str:
        """Return a heading with the anchor that GitHub gives it, which the docs link to."""
        words = html.unescape(re.sub("<[^>]*>", "", text)).lower()
        anchor = re.sub(r"[^\w\- ]", "", words).replace(" ", "-")
        return f'<h{level} id="{anchor}">{text}</h{level}>\n'

    def inline_math(self, body: str) -> str:
        return _mathml(body, "inline")

    def block_math(self, body: str) -> str:
        return f'<span class="formula">{_mathml(body, "block")}</span>'

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(rf"\begin{{{name}}}{body}\end{{{name}}}")


def _mathml(latex: str, display: str) -> str:
    """Return a formula as MathML, or as its source with a warning if it cannot be converted."""
    try:
        mathml = convert(latex.strip().replace("{aligned}", "{align*}"), display=display)
    except Exception:  # the converter has a class of its own for each kind of fault
        mathml = "\\"
    if "\\" in mathml:
        warnings.warn(f"this formula could not be typeset: {latex.strip()}", stacklevel=1)
        return f"<code>{html.escape(latex)}</code>"
    mathml = _SET_TIGHT.sub(r'<mo lspace="0" rspace="0"\1', mathml)
    # The font's prime is raised and small already. As a superscript it would be a speck.
    mathml = _PRIMED.sub(r'<mrow>\1<mi class="prime">\2</mi></mrow>', mathml)
    # Between two texts, Chromium gives an operator no room. Between two names it does.
    return re.sub(r"<mtext>([A-Za-z]{2,})</mtext>", r"<mi>\1</mi>", mathml)
