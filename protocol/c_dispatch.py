"""The daemon's dispatch table. It names a function handle_NAME for each request, so the daemon does
not build until src/server/handlers defines them all."""
from __future__ import annotations

from c_codec import BANNER, Lines
from messages import REQUESTS
from schema import Effect


def header() -> Lines:
    yield f'{BANNER}\n#pragma once\n\n#include "base/fault.h"\n#include "wire.h"\n'
    yield "struct client;\n"
    yield "/* protocol/schema.py explains these. */\nenum request_effect {"
    yield from (f"    REQUEST_{effect.name}," for effect in Effect)
    yield """};

struct request_handler {
    bool (*handle)(struct client *client, const struct wire_request *request, struct fault *fault);
    const char *control; /* if the request needs control rights, the action as a refusal names it */
    enum request_effect effect;
    bool takes_fd;
};
"""
    yield "/* By opcode, for the requests that wire_read_request knows. */"
    size = max(request.opcode for request in REQUESTS) + 1
    yield f"extern const struct request_handler request_handlers[{size}];\n"
    yield "/* Each field is within its own range. A handler checks how the fields fit together. */"
    for request in REQUESTS:
        fields = f"const struct wire_{request.name} *m, " if request.fields else ""
        yield f"bool handle_{request.name}(struct client *client, {fields}struct fault *fault);"


def source() -> Lines:
    yield f'{BANNER}\n#include "handlers.h"\n'
    for request in REQUESTS:
        yield (f"static bool call_{request.name}(struct client *client, "
               "const struct wire_request *request, struct fault *fault)\n{")
        if request.fields:
            yield f"    return handle_{request.name}(client, &request->{request.name}, fault);"
        else:
            yield f"    (void)request;\n    return handle_{request.name}(client, fault);"
        yield "}\n"
    yield "const struct request_handler request_handlers[] = {"
    for request in REQUESTS:
        control = f'"{request.control}"' if request.control else "NULL"
        yield (f"    [WIRE_{request.name.upper()}] = {{call_{request.name}, {control}, "
               f"REQUEST_{request.effect.name}, {str(request.takes_fd).lower()}}},")
    yield "};"
