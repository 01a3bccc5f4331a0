"""The folder of a site, in which only our own files, unchanged, are ever replaced or removed."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..formats.files import naming, write_atomically
from ..formats.message_parts import a_few
from ..model import InputError

MANIFEST = ".relocation-lab-site.json"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class SiteFolder:
    """A site's folder. Its manifest lists each written file with the digests that it may have."""

    def __init__(self, path: Path) -> None:
        self.path, self.ours = path, dict[str, list[str]]()
        with naming(path):
            if path.exists() and not path.is_dir():
                raise InputError("this is a file; name a folder")
            if (path / MANIFEST).exists():
                try:
                    listed = json.loads((path / MANIFEST).read_bytes())["written"]
                    self.ours = {name: list(digests) for name, digests in listed.items()}
                except (ValueError, KeyError, TypeError, AttributeError):
                    raise InputError(f"{MANIFEST} is damaged; name another folder") from None

    def _is_ours(self, name: str) -> bool:
        """Return whether a file lies in this folder, and is as an earlier build wrote it."""
        file = self.path / name
        inside = file.resolve() == self.path.resolve() / name and not Path(name).is_absolute()
        return inside and file.is_file() and _digest(file.read_bytes()) in self.ours.get(name, ())

    def require_free(self, files: Iterable[str]) -> None:
        """Refuse if any of these names is taken by something that we may not replace."""

        def in_the_way(name: str) -> bool:
            file = self.path / name
            if any((self.path / up).is_file() for up in Path(name).parents):
                return True
            return (file.exists() or file.is_symlink()) and not self._is_ours(name)

        with naming(self.path):
            if taken := sorted(filter(in_the_way, files)):
                raise InputError(
                    f"{a_few(taken)} would be overwritten, but was not written by this command, or "
                    "was changed since. Nothing was written; move it, or name another folder"
                )

    def write(self, files: Mapping[str, bytes]) -> None:
        """Write these files, and remove those of an earlier build that are not among them."""
        self.require_free(files)
        new = {name: [_digest(content)] for name, content in files.items()}
        with naming(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
            # Both versions are listed first, so that a build that is cut short can be repeated.
            self._record({n: self.ours.get(n, []) + new.get(n, []) for n in self.ours | new})
            for name, content in files.items():
                (self.path / name).parent.mkdir(parents=True, exist_ok=True)
                write_atomically(self.path / name, content)
            for name in filter(self._is_ours, self.ours.keys() - new.keys()):
                (self.path / name).unlink()
            self._record(new)

    def _record(self, written: dict[str, list[str]]) -> None:
        write_atomically(self.path / MANIFEST, json.dumps({"written": written}, indent=1))
