"""Compresses a large JSON object so that one of its entries can be read without the rest."""

import json
import lzma
from collections.abc import Iterator, Mapping
from typing import Any

_START, _BETWEEN, _END, _COLON = b"{\n", b",\n", b"\n}", b":\t"


def packed(entries: Mapping[str, Any]) -> bytes:
    """Return the object as compressed JSON, with each entry on a line of its own."""

    def text(value: object) -> bytes:
        return json.dumps(value, sort_keys=True, separators=(",", ":")).encode()

    lines = (text(key) + _COLON + text(entries[key]) for key in sorted(entries))
    return lzma.compress(_START + _BETWEEN.join(lines) + _END)


def unpacked(data: bytes) -> Mapping[str, Any]:
    """Open compressed JSON. That of `packed` decodes an entry whenever it is asked for."""
    text = lzma.decompress(data)
    if not text.startswith(_START):
        return dict(json.loads(text))
    return _Entries(text)


class _Entries(Mapping[str, Any]):
    def __init__(self, text: bytes) -> None:
        self._text, keys, places, start = text, [], [], len(_START)
        while (colon := text.find(b"\t", start)) > 0:
            end = text.index(b"\n", colon)
            keys.append(text[start : colon - 1])
            places.append(slice(colon, end))
            start = end + 1
        names: list[str] = json.loads(b"[%b]" % b",".join(keys))
        self._places = dict(zip(names, places, strict=True))

    def __getitem__(self, key: str) -> Any:
        return json.loads(self._text[self._places[key]].rstrip(b","))

    def __contains__(self, key: object) -> bool:
        return key in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)
