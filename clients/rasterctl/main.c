#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "match.h"
#include "script.h"
#include "tools.h"

static const char command_line[] = "<command line>";

enum {
    TOOL_WORDS_MAX = 8, /* more than any tool takes */
    NOT_FINISHED = -1,
};

/* Handles --help and --version, and rejects any option that is not in `allowed`. Returns the exit
 * status, or NOT_FINISHED if the command should now run. */
static int check_options(const struct options *options, const char *name, unsigned allowed)
{
    if (options->text[OPTION_HELP])
        return help_print(name);
    if (options->text[OPTION_VERSION]) {
        puts("rasterctl " RASTERD_VERSION);
        return STATUS_OK;
    }
    for (int i = 0; i < OPTION_TOTAL; i++)
        if (options->text[i] && !((allowed | OPTIONS_GLOBAL) & 1U << i))
            return tool_fail(STATUS_USAGE, "%s is not an option of %s", option_specs[i].name,
                             name ? name : "script commands");
    return NOT_FINISHED;
}

static bool is_inject_text(const struct words *words)
{
    return words->count == 2 && strcasecmp(words_text(words, 0), "inject") == 0 &&
           strcasecmp(words_text(words, 1), "text") == 0;
}

/* Separates a tool's arguments into options and words. The TEXT of `inject text` is never an
 * option, even if it starts with a dash. */
static bool read_tool_arguments(char **arguments, struct options *options, struct words *words,
                                struct problem *problem)
{
    for (bool options_ended = false; *arguments && words->count < TOOL_WORDS_MAX;) {
        if (options_ended || is_inject_text(words) || !options_is_option(*arguments)) {
            if (!words_add(words, *arguments++, problem))
                return false;
        } else if (strcmp(*arguments, "--") == 0) {
            options_ended = true;
            arguments++;
        } else if (!options_read(options, &arguments, problem)) {
            return false;
        }
    }
    return true;
}

static int call_tool(const struct command *tool, const struct words *words,
                     const struct options *options)
{
    union value values[TOOL_WORDS_MAX];
    struct problem problem;
    const struct command *form = tool;
    if (!options->text[OPTION_HELP] && !options->text[OPTION_VERSION])
        form = match_command(tool, words, values, &problem);
    if (!form && strcmp(tool->name, "render") == 0 && words->count == 3 &&
        !options->text[OPTION_PICTURE])
        return tool_fail(STATUS_USAGE,
                         "render: the picture to write needs -o, as in render FILE -o OUT.png");
    if (!form)
        return tool_fail(STATUS_USAGE, "%s", problem.text);
    int status = check_options(options, form->name, form->options);
    if (status != NOT_FINISHED)
        return status;

    struct call call = {.args = values, .count = words->count - 1, .options = options};
    if (form->offline)
        return form->tool(&call);
    call.screen = rd_connect(options->text[OPTION_SOCKET]);
    status = form->tool(&call);
    /* If the tool failed to write its output, main needs errno to report that. */
    int write_error = errno;
    rd_close(call.screen);
    errno = write_error;
    return status;
}

/* --output is also the long form of -o, for a tool that has no other name for its picture. */
static void resolve_output(const struct command *tool, const struct words *words,
                           struct options *options)
{
    bool takes_name = tool->options & OPTION_BIT(OUTPUT);
    bool has_picture = options->text[OPTION_PICTURE] || words->count > 1;
    if (tool->options & OPTION_BIT(PICTURE) && options->text[OPTION_OUTPUT] &&
        !(takes_name && has_picture)) {
        options->text[OPTION_PICTURE] = options->text[OPTION_OUTPUT];
        options->text[OPTION_OUTPUT] = NULL;
    }
}

static int run_tool(const struct command *tool, char **arguments, struct options *options)
{
    struct words words = {0};
    struct problem problem;
    bool read = read_tool_arguments(arguments, options, &words, &problem);
    resolve_output(tool, &words, options);
    int status =
        read ? call_tool(tool, &words, options) : tool_fail(STATUS_USAGE, "%s", problem.text);
    words_finish(&words);
    return status;
}

static bool feed_arguments(struct script *script, char **arguments, struct options *options)
{
    script->tools = tools;
    for (unsigned column = 1; *arguments;) {
        bool is_option = options_is_option(*arguments) && !match_wants_text(&script->words);
        if (!(is_option ? options_read(options, &arguments, &script->problem)
                        : script_feed_argument(script, *arguments++, &column)))
            return false;
    }
    return script_end(script);
}

static void print_warning(void *context, const struct problem *problem)
{
    (void)context;
    tool_fail_at(STATUS_OK, command_line, problem);
}

/* Runs the arguments as script commands. With a NULL screen it only checks their syntax, which lets
 * the caller report bad usage before anything is drawn. */
static int run_arguments(rd_screen *screen, char **arguments, struct options *options)
{
    struct script script;
    script_init(&script, screen);
    script.on_warning = screen ? print_warning : NULL;
    int status = STATUS_OK;
    if (!feed_arguments(&script, arguments, options) && !options->text[OPTION_HELP])
        status = tool_fail_at(script.problem.is_syntax_error ? STATUS_USAGE : STATUS_FAILED,
                              command_line, &script.problem);
    script_finish(&script);
    return status;
}

static int draw(char **arguments, struct options *options)
{
    int status = run_arguments(NULL, arguments, options);
    if (status != STATUS_OK)
        return status;
    const struct command *first = command_find(script_commands, *arguments);
    status = check_options(options, first ? first->name : NULL, 0);
    if (status != NOT_FINISHED)
        return status;
    rd_screen *screen = rd_connect(options->text[OPTION_SOCKET]);
    status = rd_status(screen) < 0 ? tool_library_error(screen)
                                   : run_arguments(screen, arguments, options);
    rd_close(screen);
    return status;
}

static int dispatch(char **arguments)
{
    if (*arguments && strcmp(*arguments, "--complete") == 0)
        return help_complete(arguments + 1);
    struct options options = {0};
    struct problem problem;
    while (*arguments && options_is_option(*arguments))
        if (!options_read(&options, &arguments, &problem))
            return tool_fail(STATUS_USAGE, "%s", problem.text);
    if (!*arguments) {
        int status = check_options(&options, NULL, ~0U);
        return status != NOT_FINISHED
                   ? status
                   : tool_fail(STATUS_USAGE, "no command was given; rasterctl --help lists them");
    }
    const struct command *tool = command_find(tools, *arguments);
    return tool ? run_tool(tool, arguments, &options) : draw(arguments, &options);
}

int main(int count, char **arguments)
{
    signal(SIGPIPE, SIG_IGN);
    int status = dispatch(arguments + (count > 0));
    /* EPIPE is not a failure: the reader, such as `head`, has all the output that it wants. */
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE && status == STATUS_OK)
        return tool_fail(STATUS_FAILED, "cannot write the output: %s", strerror(errno));
    return status;
}
