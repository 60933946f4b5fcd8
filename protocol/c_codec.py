"""The C side of the protocol: a struct and a writer for each message, readers, and the trace."""
from __future__ import annotations

from collections.abc import Iterator, Sequence

from messages import CHOICES, CONSTANTS, EVENTS, REQUESTS
from schema import FIRST_QUERY, Message, Type

Lines = Iterator[str]
DIRECTIONS: dict[str, Sequence[Message]] = {"request": REQUESTS, "event": EVENTS}
BANNER = "/* Made from protocol/messages.py. */"


def count_of(name: str, kind: Type) -> str:
    return f"{name}_length" if kind.is_text else f"m->{name}_count"


def bytes_of(count: str, kind: Type) -> str:
    """A text also has a NUL after it."""
    return f"(uint64_t){count} * {kind.size}" + (" + 1" if kind.is_text else "")


def struct(message: Message) -> Lines:
    yield f"struct wire_{message.name} {{"
    for name, kind in message.fields.items():
        yield f"    const {kind.ctype} *{name};" if kind.counted else f"    {kind.ctype} {name};"
        if kind.counted and not kind.is_text:
            yield f"    uint32_t {name}_count;"
    yield "};"


def writer(message: Message) -> Lines:
    offsets, fixed = message.layout()
    argument = f", const struct wire_{message.name} *m" if message.fields else ""
    yield f"static inline enum wire_put wire_put_{message.name}(struct wire_buffer *to{argument})"
    yield "{"
    yield f"    uint64_t size = {fixed};"
    for name, kind in message.counted.items():
        if kind.is_text:
            yield f"    uint32_t {name}_length = wire_text_length(m->{name});"
        yield f"    size += wire_padded({bytes_of(count_of(name, kind), kind)});"
    yield "    if (size > WIRE_MESSAGE_MAX)\n        return WIRE_PUT_TOO_LONG;"
    yield f"    uint8_t *at = wire_begin(to, WIRE_{message.name.upper()}, (uint32_t)size, {fixed});"
    yield "    if (!at)\n        return WIRE_PUT_NO_MEMORY;"
    for name, kind in message.fields.items():
        value = count_of(name, kind) if kind.counted else f"m->{name}"
        yield f"    memcpy(at + {offsets[name]}, &{value}, sizeof {value});"
    if message.counted:
        yield f"    at += {fixed};"
    for name, kind in message.counted.items():
        yield f"    wire_write_run(&at, m->{name}, {bytes_of(count_of(name, kind), kind)});"
    yield "    return WIRE_PUT_OK;"
    yield "}"


def header() -> Lines:
    yield f'{BANNER}\n#pragma once\n\n#include "framing.h"\n'
    for name, value in {**CONSTANTS, "FIRST_QUERY": FIRST_QUERY}.items():
        yield f"#define WIRE_{name} {value}"
    for choice in CHOICES:
        yield f"enum wire_{choice.name} {{"
        for name, value in choice.values.items():
            yield f"    WIRE_{choice.name.upper()}_{name.upper()} = {value},"
        yield "};"
    for direction, messages in DIRECTIONS.items():
        yield f"enum wire_{direction}_opcode {{"
        yield from (f"    WIRE_{m.name.upper()} = {m.opcode:#x}," for m in messages)
        yield "};"
        for message in messages:
            yield f"\n/* {message.doc} */"
            if message.fields:
                yield from struct(message)
            yield from writer(message)
        yield f"\nstruct wire_{direction} {{\n    uint16_t opcode;\n    union {{"
        yield from (f"        struct wire_{m.name} {m.name};" for m in messages if m.fields)
        yield "    };\n};\n"
        yield "/* `bytes` is a whole message, aligned to 8; arrays and texts point into it. */"
        yield (f"enum wire_read wire_read_{direction}(const uint8_t *bytes, "
               f"struct wire_{direction} *message, struct wire_problem *problem);")
        yield "/* The name as scripts spell it, or NULL for an unknown opcode. */"
        yield f"const char *wire_{direction}_name(uint16_t opcode);"
        yield "/* One line for a message that was read. */"
        yield (f"void wire_trace_{direction}(const struct wire_{direction} *message, "
               "struct wire_trace *trace);")


def range_check(name: str, kind: Type) -> Lines:
    if kind.low is None:
        return
    limits = f'{kind.low}, {kind.high}, "{name}", problem'
    if kind.counted:
        count = f"m->{name}_count * {len(kind.code)}"
        checker = {"i": "integers", "d": "reals", "B": "bytes"}[kind.code[0]]
        yield f"    if (!wire_check_{checker}(m->{name}, {count}, {limits}))"
    else:
        checker = "real" if kind.code == "d" else "integer"
        yield f"    if (!wire_check_{checker}(m->{name}, {limits}))"
    yield "        return WIRE_READ_REFUSED;"


def reader(message: Message, checked: bool) -> Lines:
    offsets, fixed = message.layout()
    yield (f"static inline enum wire_read read_{message.name}(const uint8_t *bytes, uint32_t size, "
           f"struct wire_{message.name} *m, struct wire_problem *problem)")
    yield "{"
    yield f"    uint64_t end = {fixed};"
    yield "    if (size < end)\n        return wire_wrong_size(size, end, problem);"
    for name, kind in message.fields.items():
        if kind.is_text:
            yield f"    uint32_t {name}_length;"
        value = count_of(name, kind) if kind.counted else f"m->{name}"
        yield f"    memcpy(&{value}, bytes + {offsets[name]}, sizeof {value});"
    for name, kind in message.counted.items():
        yield f"    m->{name} = wire_read_run(bytes, size, &end, " \
              f"{bytes_of(count_of(name, kind), kind)});"
    yield "    if (size != end)\n        return wire_wrong_size(size, end, problem);"
    for name, kind in message.fields.items():
        if kind.counted:
            checker = f"text(m->{name}, " if kind.is_text else "count("
            yield f'    if (!wire_check_{checker}{count_of(name, kind)}, {kind.most}, "{name}", ' \
                  "problem))\n        return WIRE_READ_REFUSED;"
        if checked:
            yield from range_check(name, kind)
    yield "    return WIRE_READ_OK;"
    yield "}\n"


def tracer(message: Message) -> Lines:
    for name, kind in message.fields.items():
        value = f"message->{message.name}.{name}"
        if kind.is_text:
            yield f'        wire_trace_text(trace, "{name}", {value});'
        elif kind.counted:
            yield f'        wire_trace_add(trace, " {name}=[%" PRIu32 "]", {value}_count);'
        else:
            form = {"i": '%" PRId32', "I": '%" PRIu32', "Q": '%" PRIu64', "d": '%g"'}[kind.code]
            form = '%08" PRIx32' if kind.name == "color" else form
            yield f'        wire_trace_add(trace, " {name}={form}, {value});'


def source() -> Lines:
    yield f'{BANNER}\n#include "wire.h"\n\n#include <inttypes.h>\n\n#include "checks.h"\n'
    for direction, messages in DIRECTIONS.items():
        # A later daemon may send values that this library has no name for, so events pass.
        for message in filter(lambda m: m.fields, messages):
            yield from reader(message, checked=direction == "request")
        yield (f"enum wire_read wire_read_{direction}(const uint8_t *bytes, "
               f"struct wire_{direction} *message, struct wire_problem *problem)\n{{")
        yield "    struct wire_header header = wire_header_at(bytes);"
        yield "    message->opcode = header.opcode;\n    switch (header.opcode) {"
        for m in messages:
            yield f"    case WIRE_{m.name.upper()}:"
            yield (f"        return read_{m.name}(bytes, header.size, &message->{m.name}, problem);"
                   if m.fields else "        return header.size == 8 ? WIRE_READ_OK : "
                   "wire_wrong_size(header.size, 8, problem);")
        yield "    }\n    return WIRE_READ_UNKNOWN;\n}\n"

        yield f"const char *wire_{direction}_name(uint16_t opcode)\n{{\n    switch (opcode) {{"
        for m in messages:
            yield f'    case WIRE_{m.name.upper()}:\n        return "{m.name.replace("_", "-")}";'
        yield "    }\n    return NULL;\n}\n"

        yield (f"void wire_trace_{direction}(const struct wire_{direction} *message, "
               "struct wire_trace *trace)\n{\n    trace->length = 0;")
        yield f'    wire_trace_add(trace, "%s", wire_{direction}_name(message->opcode));'
        yield "    switch (message->opcode) {"
        for message in messages:
            yield f"    case WIRE_{message.name.upper()}:"
            yield from tracer(message)
            yield "        break;"
        yield "    }\n}\n"
