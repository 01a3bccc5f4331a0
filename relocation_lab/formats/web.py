"""Fetch one document over HTTP, within a time-out and a size limit."""

import http.client
import string
import time
import urllib.error
import urllib.request
import zlib
from urllib.parse import quote

from ..model import InputError
from .files import require_small
from .message_parts import option

MAX_DOWNLOAD_BYTES = 50_000_000


def is_url(source: object) -> bool:
    """Whether this is an http or https address."""
    return isinstance(source, str) and source.lower().startswith(("http://", "https://"))


def fetch(url: str, timeout: float) -> tuple[bytes, str]:
    """Return the content at an address, and the address after any redirects."""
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
            require_small("answer", response.length or 0, MAX_DOWNLOAD_BYTES)
            while chunk := response.read1(2**16):  # at most 64 kB at a time
                content += chunk
                require_small("answer", len(content), MAX_DOWNLOAD_BYTES)
                if time.monotonic() > deadline:  # a trickle never trips the socket's own time-out
                    raise TimeoutError
            if response.length:
                raise InputError("the connection closed before the whole answer had come")
        if content.startswith(b"\x1f\x8b"):  # some servers compress unasked
            gzip = zlib.decompressobj(wbits=16 + zlib.MAX_WBITS)
            content = bytearray(gzip.decompress(content, MAX_DOWNLOAD_BYTES + 1))
            require_small("answer", len(content), MAX_DOWNLOAD_BYTES)
        return bytes(content), response.url
    except InputError:
        raise
    except urllib.error.HTTPError as error:
        error.close()
        raise InputError(f"the server answered HTTP {error.code} ({error.reason})") from None
    except (OSError, http.client.HTTPException, ValueError, zlib.error) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, TimeoutError):
            advice = f"{option('--timeout')} allows more"
            raise InputError(f"timed out after {timeout:g} s; {advice}") from None
        raise InputError(f"cannot be fetched: {cause}") from None
