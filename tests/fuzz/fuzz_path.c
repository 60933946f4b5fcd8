/* SVG path data, through the library's parser, then filled and stroked by the daemon. */
#include "draw/path.h"
#include "fuzz.h"
#include "serve.h"

static void draw(const struct path *path, size_t variety)
{
    struct wire_path stroked = {path->verbs, path->verb_count, path->points, path->point_count};
    struct wire_fill_path filled = {path->verbs, path->verb_count, path->points, path->point_count};
    struct wire_stroke stroke = {0.5 + (double)(variety % 11), 4, variety % 3, variety / 3 % 3};
    struct wire_dash dash = {1, (double[]){5, 2.5}, variety % 5 == 0 ? 2 : 0};
    struct wire_buffer frame = {0};
    REQUIRE(wire_put_antialias(&frame, &(struct wire_antialias){variety % 2}) == WIRE_PUT_OK &&
            wire_put_stroke(&frame, &stroke) == WIRE_PUT_OK &&
            wire_put_dash(&frame, &dash) == WIRE_PUT_OK &&
            wire_put_fill_path(&frame, &filled) == WIRE_PUT_OK &&
            wire_put_path(&frame, &stroked) == WIRE_PUT_OK &&
            wire_put_commit(&frame, &(struct wire_commit){1}) == WIRE_PUT_OK);

    /* What the library accepts, the daemon's reader must. */
    for (size_t at = 0; at < frame.end; at += wire_header_at(frame.data + at).size) {
        struct wire_request request;
        struct wire_problem problem;
        REQUIRE(wire_read_request(frame.data + at, &request, &problem) == WIRE_READ_OK);
    }
    serve_conversation(frame.data, frame.end);
    wire_buffer_finish(&frame);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    REQUIRE(text);
    struct path path = {0};
    struct failure failure = {0};
    if (path_parse(&path, text, &failure))
        draw(&path, size);
    else
        REQUIRE(failure.text[0]);
    path_finish(&path);
    free(text);
    return 0;
}
