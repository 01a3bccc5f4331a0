import copy

from hypothesis import strategies as st

ODD_VALUES = [None, True, -1, 0, 1.5, 10**30, float("nan"), "", "x", "1", [], [[]], {}, {"a": 1}]


@st.composite
def damaged_json(draw, document):
    """The document with one value, at any depth, replaced or removed."""
    holder = root = [copy.deepcopy(document)]
    key = 0
    while isinstance(holder[key], dict | list) and holder[key] and draw(st.integers(0, 7)):
        holder = holder[key]
        key = draw(
            st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder)))
        )
    if holder is not root and draw(st.integers(0, 3)) == 0:
        del holder[key]
    else:
        holder[key] = draw(st.sampled_from(ODD_VALUES))
    return root[0]


@st.composite
def damaged_bytes(draw, content):
    """The content with a stretch cut out or overwritten."""
    start = draw(st.integers(0, len(content)))
    end = start + draw(st.sampled_from([0, 1, 2, 10, len(content)]))
    filling = st.binary(max_size=3) | st.sampled_from(
        [b'"', b",", b";", b"\n", b"-", b"e999", b"nan"]
    )
    return content[:start] + draw(filling) + content[end:]
