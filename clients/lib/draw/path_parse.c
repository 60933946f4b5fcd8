/* The grammar of SVG path data. */
#include "draw/path.h"
#include "util/number.h"

typedef struct wire_vector vector;

struct parser {
    struct path *path;
    const char *at;
    char previous;  /* the last command, in lower case */
    vector control; /* its last control point */
};

static bool starts_number(char c)
{
    return is_digit(c) || c == '.' || c == '-' || c == '+';
}

static void parser_skip_space(struct parser *parser)
{
    parser->at += strspn(parser->at, " \t\r\n\f");
}

/* True if there was a comma. */
static bool parser_skip_separator(struct parser *parser)
{
    parser_skip_space(parser);
    if (*parser->at != ',')
        return false;
    parser->at++;
    parser_skip_space(parser);
    return true;
}

/* A letter for each argument: x and y are coordinates, n is another number and f a flag. */
static const char *arguments_of(char command)
{
    static const char commands[] = "mlhvcsqtaz";
    static const char *const arguments[] = {"xy",   "xy",   "x",  "y",       "xyxyxy",
                                            "xyxy", "xyxy", "xy", "nnnffxy", ""};
    const char *found = strchr(commands, command | 0x20);
    return found ? arguments[found - commands] : NULL;
}

/* Returns NULL, or on a syntax error a description of what was expected. Coordinates come out
 * absolute. */
static const char *parser_read_arguments(struct parser *parser, char command, double *values)
{
    const char *kinds = arguments_of(command);
    /* The first move is absolute even in lower case, whatever the path held before. */
    vector origin = command >= 'a' && parser->previous ? parser->path->at : (vector){0, 0};
    for (size_t i = 0; kinds[i]; i++) {
        if (i > 0)
            parser_skip_separator(parser);
        if (kinds[i] == 'f' && *parser->at != '0' && *parser->at != '1')
            return "a flag, 0 or 1,";
        if (kinds[i] == 'f')
            values[i] = *parser->at++ - '0';
        else if (!number_scan(&parser->at, &values[i]))
            return "a number";
        values[i] += kinds[i] == 'x' ? origin.x : kinds[i] == 'y' ? origin.y : 0;
    }
    return NULL;
}

/* The first control point of a smooth curve mirrors the last of a curve of its own kind. */
static vector parser_mirror(const struct parser *parser, char curve, char smooth_curve)
{
    vector at = parser->path->at;
    if (parser->previous != curve && parser->previous != smooth_curve)
        return at;
    return (vector){2 * at.x - parser->control.x, 2 * at.y - parser->control.y};
}

static void parser_apply(struct parser *parser, char command, const double *v)
{
    struct path *path = parser->path;
    vector first = {v[0], v[1]}, second = {v[2], v[3]};
    switch (command) {
    case 'm':
        path_move(path, first);
        break;
    case 'l':
        path_line(path, first);
        break;
    case 'h':
        path_line(path, (vector){v[0], path->at.y});
        break;
    case 'v':
        path_line(path, (vector){path->at.x, v[0]});
        break;
    case 'c':
        path_cubic(path, first, second, (vector){v[4], v[5]});
        parser->control = second;
        break;
    case 's':
        path_cubic(path, parser_mirror(parser, 'c', 's'), first, second);
        parser->control = first;
        break;
    case 'q':
        path_quadratic(path, first, second);
        parser->control = first;
        break;
    case 't':
        parser->control = parser_mirror(parser, 'q', 't');
        path_quadratic(path, parser->control, first);
        break;
    case 'a':
        path_arc(path, first, v[2], v[3] != 0, v[4] != 0, (vector){v[5], v[6]});
        break;
    default:
        path_close(path);
    }
    parser->previous = command;
}

/* Reads a command and all its sets of arguments. Returns NULL, or on a syntax error a description
 * of what was expected. */
static const char *parser_read_command(struct parser *parser)
{
    char command = *parser->at;
    if (!parser->previous && command != 'M' && command != 'm')
        return "M or m";
    if (!arguments_of(command))
        return "a command";
    parser->at++;
    parser_skip_space(parser);
    for (;;) {
        double values[7] = {0};
        const char *expected = parser_read_arguments(parser, command, values);
        if (expected)
            return expected;
        parser_apply(parser, (char)(command | 0x20), values);
        if (parser->previous == 'z' || parser->path->status != RD_OK)
            return NULL;
        /* Browsers also take a comma before the next command. */
        bool comma = parser_skip_separator(parser);
        if (!starts_number(*parser->at))
            return comma && !*parser->at ? "a number" : NULL;
        if (parser->previous == 'm')
            command = command == 'm' ? 'l' : 'L';
    }
}

bool path_parse(struct path *path, const char *data, struct failure *failure)
{
    struct parser parser = {.path = path, .at = data};
    parser_skip_space(&parser);
    while (*parser.at) {
        const char *expected = parser_read_command(&parser);
        size_t position = (size_t)(parser.at - data) + 1;
        if (expected && !*parser.at)
            return failure_set(failure, RD_ERROR_INVALID, "expected %s at character %zu, the end",
                               expected, position);
        if (expected)
            return failure_set(
                failure, RD_ERROR_INVALID, "expected %s at character %zu: \"%.*s\"", expected,
                position,
                (int)strcspn(parser.at, "\r\n") < 12 ? (int)strcspn(parser.at, "\r\n") : 12,
                parser.at);
        if (!path_check(path, failure))
            return failure_set(failure, failure->status, "%s, before character %zu", failure->text,
                               position);
    }
    return true;
}
