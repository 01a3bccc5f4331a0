"""Fetch one document over HTTP, within a time-out and a size limit."""

import http.client
import string
import time
import urllib.error
import urllib.request
import zlib
from urllib.parse import quote

from ..model import InputError, TooLargeError

MAX_DOWNLOAD_BYTES = 50_000_000


def is_url(source: object) -> bool:
    """Whether this is an http or https address."""
    return isinstance(source, str) and source.lower().startswith(("http://", "https://"))


def fetch(url: str, timeout: float) -> tuple[bytes, str]:
    """The content at an address, and the address after any redirects."""
    if not is_url(url):
        raise InputError("only http and https addresses are fetched")
    # Without the file and ftp handlers, no redirect can lead to them.
    opener, handlers = urllib.request.OpenerDirector(), urllib.request
    for handler in (
        handlers.ProxyHandler,
        handlers.HTTPHandler,
        handlers.HTTPSHandler,
        handlers.HTTPRedirectHandler,
        handlers.HTTPDefaultErrorHandler,
        handlers.HTTPErrorProcessor,
        handlers.UnknownHandler,
    ):
        opener.add_handler(handler())
    opener.addheaders = [("User-Agent", "relocation-lab"), ("Accept", "application/json")]
    deadline, content = time.monotonic() + timeout, bytearray()
    try:
        with opener.open(quote(url, safe=string.punctuation), timeout=timeout) as response:
            _require_small(response.length or 0)
            while chunk := response.read1(1 << 16):
                content += chunk
                _require_small(len(content))
                if time.monotonic() > deadline:  # a trickle never trips the socket's own time-out
                    raise TimeoutError
            if response.length:
                raise InputError("the connection closed before the whole answer had come")
        if content.startswith(b"\x1f\x8b"):  # some servers compress unasked
            content = bytearray(zlib.decompressobj(31).decompress(content, MAX_DOWNLOAD_BYTES + 1))
            _require_small(len(content))
        return bytes(content), response.url
    except InputError:
        raise
    except urllib.error.HTTPError as error:
        error.close()
        raise InputError(f"the server answered HTTP {error.code} ({error.reason})") from None
    except (OSError, http.client.HTTPException, ValueError, zlib.error) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, TimeoutError):
            raise InputError(f"timed out after {timeout:g} s; --timeout allows more") from None
        raise InputError(f"cannot be fetched: {cause}") from None


def _require_small(size: int) -> None:
    if size > MAX_DOWNLOAD_BYTES:
        raise TooLargeError(
            f"the answer is larger than the limit of {MAX_DOWNLOAD_BYTES // 10**6} MB"
        )
