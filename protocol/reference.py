"""The reference page: every type and message."""
from __future__ import annotations

from collections.abc import Iterator, Sequence

from messages import EVENTS, REQUESTS
from schema import Message, Type


def describe(kind: Type) -> str:
    words = kind.doc
    if kind.low is not None and ":" not in words:
        words += f", {kind.low:,} to {kind.high:,}"
    if kind.counted:
        words = f"up to {kind.most:,} " + ("bytes of text" if kind.is_text else f"× ({words})")
    return words


def table(messages: Sequence[Message]) -> Iterator[str]:
    yield "| Opcode | Name | Since | Fields, with their offsets | Meaning |"
    yield "|---|---|---|---|---|"
    for message in messages:
        offsets, _ = message.layout()
        fields = ", ".join(f"`{name}` {kind.name} @{offsets[name]}"
                           for name, kind in message.fields.items())
        yield (f"| {message.opcode:#04x} | `{message.name}` | {message.since} | {fields} "
               f"| {message.doc} |")


def page() -> Iterator[str]:
    yield "# Message reference\n"
    yield "Made from `protocol/messages.py` by `protocol/generate.py docs/messages.md`."
    yield "[The protocol](protocol.md) explains framing, frames and errors.\n"
    yield "## Types\n\n| Type | On the wire |\n|---|---|"
    kinds = {kind.name: kind for m in [*REQUESTS, *EVENTS] for kind in m.fields.values()}
    yield from (f"| {name} | {describe(kind)} |" for name, kind in sorted(kinds.items()))
    yield "\n## Requests\n"
    yield from table(REQUESTS)
    yield "\n## Events\n"
    yield from table(EVENTS)
