"""The vocabulary that messages.py is written in, and the layout rule that follows from it."""
from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto

HEADER_SIZE = 8
FIRST_QUERY = 0x100


@dataclass(frozen=True)
class Type:
    """A number, or a counted run of them.

    `code` is the struct module's format of one element. `low` and `high` bound every number in it.
    """

    name: str
    ctype: str
    code: str
    size: int
    doc: str
    low: float | None = None
    high: float | None = None
    most: int | None = None  # elements; set for arrays and strings alone

    @property
    def counted(self) -> bool:
        return self.most is not None

    @property
    def is_text(self) -> bool:
        return self.ctype == "char"


@dataclass(frozen=True)
class Choice:
    """Named numbers: one of them, or with `flags` any set of them."""

    name: str
    values: dict[str, int]
    flags: bool = False

    @property
    def type(self) -> Type:
        names = ", ".join(f"{value} {name}" for name, value in self.values.items())
        numbers = self.values.values()
        if self.flags:
            return Type(self.name, "uint32_t", "I", 4, f"u32, a sum of: {names}", 0, sum(numbers))
        return Type(self.name, "uint32_t", "I", 4, f"u32: {names}", min(numbers), max(numbers))


@dataclass(frozen=True)
class Message:
    opcode: int
    name: str
    doc: str
    fields: dict[str, Type] = field(default_factory=dict)
    since: int = 1

    @property
    def counted(self) -> dict[str, Type]:
        return {name: kind for name, kind in self.fields.items() if kind.counted}

    def layout(self) -> tuple[dict[str, int], int]:
        """Each field's offset in the message (for an array, its count's), and the fixed size."""
        offsets, end = {}, HEADER_SIZE
        for name, kind in self.fields.items():
            size = 4 if kind.counted else kind.size
            offsets[name] = round_up(end, size)
            end = offsets[name] + size
        return offsets, round_up(end, 8)


class Effect(Enum):
    """When a request takes effect, and how it is answered."""

    STATE = auto()  # at once; a refusal spoils the frame
    DRAW = auto()  # at commit; it is skipped once the frame is spoilt
    IMMEDIATE = auto()  # like STATE, but it may be slow, and adds nothing to the frame's size
    QUERY = auto()  # at once; `done` follows when the handler returns
    DEFERRED = auto()  # a query whose handler arranges the answer, which may come later


@dataclass(frozen=True)
class Request(Message):
    effect: Effect = Effect.STATE
    control: str = ""  # if it needs control rights, the action as a refusal names it
    takes_fd: bool = False

    def __post_init__(self) -> None:
        if (self.opcode >= FIRST_QUERY) != (self.effect in (Effect.QUERY, Effect.DEFERRED)):
            raise ValueError(f"{self.name}: queries, and only they, start at {FIRST_QUERY:#x}")


def round_up(size: int, step: int) -> int:
    return (size + step - 1) // step * step


def integer(name: str, low: int, high: int) -> Type:
    return Type(name, "int32_t", "i", 4, "i32", low, high)


def real(name: str, low: float, high: float) -> Type:
    return Type(name, "double", "d", 8, "f64", low, high)


def text(name: str, most: int) -> Type:
    return Type(name, "char", "B", 1, "text", most=most)
