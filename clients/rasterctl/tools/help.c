/* The help text, and the candidates for shell completion. */
#include <stdio.h>
#include <string.h>

#include "match.h"
#include "tools.h"
#include "usage.h"

enum {
    HELP_COLUMN = 32
};

/* Prints the help in its column, after the `used` characters that are already on the line. */
static void print_help_column(int used, const char *help)
{
    if (used > HELP_COLUMN - 2) {
        putchar('\n');
        used = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - used, "", help);
}

static void print_form(const struct command *form)
{
    print_help_column(printf("  %s%s%s", form->name, *form->usage ? " " : "", form->usage),
                      form->help);
}

static void print_table(const struct command *table)
{
    for (; table->name; table++) {
        if (*table->name)
            print_form(table);
        else
            printf("\n%s:\n", table->help);
    }
}

static void print_options(unsigned options)
{
    puts("\nOptions:");
    for (int i = 0; i < OPTION_TOTAL; i++) {
        const struct option_spec *spec = &option_specs[i];
        if (!(options & 1U << i))
            continue;
        int used = spec->short_name ? printf("  %s, ", spec->short_name) : printf("  ");
        used += printf("%s %s", spec->name, spec->value ? spec->value : "");
        print_help_column(used, spec->help);
    }
}

static void print_overview(void)
{
    puts("Usage: rasterctl [--socket PATH] COMMAND [ARGUMENT...]\n"
         "Draws on the screen that rasterd owns, and reads its input.\n"
         "\n"
         "  rasterctl 'color tomato; fill-circle 200 150 80'\n"
         "  rasterctl color white \\; text 20 40 \"$(date)\"\n"
         "  rasterctl render sign.draw -o sign.png");
    print_options(OPTIONS_GLOBAL);
    print_table(tools);
    puts("\nThe rest are script commands. They also work as arguments, with ; between them.\n"
         "A COLOR is #rgb, #rgba, #rrggbb or #rrggbbaa, with or without the #, a CSS name,\n"
         "or rgb(R, G, B) or rgba(R, G, B, A) as in CSS.");
    print_table(script_commands);
    puts("\nThe exit status is 0, 1 for a failure, or 2 for bad usage.");
}

static const struct command *find_anywhere(const char *name)
{
    const struct command *tool = command_find(tools, name);
    return tool ? tool : command_find(script_commands, name);
}

static unsigned options_of(const struct command *form)
{
    unsigned options = 0;
    for (; form; form = command_next_form(form))
        options |= form->options;
    return options;
}

int help_print(const char *name)
{
    if (!name) {
        print_overview();
        return STATUS_OK;
    }
    const struct command *forms = find_anywhere(name);
    if (!forms) {
        struct problem problem;
        match_unknown(name, 0, tools, &problem);
        return tool_fail(STATUS_USAGE, "%s", problem.text);
    }
    puts("Usage:");
    for (const struct command *form = forms; form; form = command_next_form(form)) {
        print_form(form);
        if (*form->details)
            puts(form->details);
    }
    if (options_of(forms))
        print_options(options_of(forms));
    return STATUS_OK;
}

TOOL(tool_help, "help [COMMAND]", "Explain a command and its options", .offline = true)
{
    return help_print(call->count ? call->args[0].text : NULL);
}

static void list_names(const struct command *table)
{
    for (; table->name; table++)
        if (*table->name && !command_next_form(table))
            puts(table->name);
}

static void list_options(unsigned options)
{
    for (int i = 0; i < OPTION_TOTAL; i++)
        if ((options | OPTIONS_GLOBAL) & 1U << i)
            puts(option_specs[i].name);
}

/* Prints the keywords that may come next, and <file> if a file may. */
static void list_parameter(const struct command *form, const char *const *typed, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct parameter before = usage_parameter(form, i);
        if (before.kind == KIND_KEYWORD && usage_choose(before, typed[i]) < 0)
            return;
    }
    struct parameter next = usage_parameter(form, count), choice = {0};
    while (usage_next_choice(next, &choice))
        printf("%.*s\n", choice.length, choice.name);
    if (strncmp(next.name, "FILE", 4) == 0 || strncmp(next.name, "FONT", 4) == 0)
        puts("<file>");
}

int help_complete(char **arguments)
{
    const char *typed[16];
    size_t count = 0;
    while (*arguments) {
        if (options_is_option(*arguments)) {
            struct problem problem;
            char **option = arguments;
            /* The user is typing the value of this option. Offer files, which most values are. */
            if (!options_read(&(struct options){0}, &arguments, &problem) && !option[1]) {
                puts("<file>");
                return STATUS_OK;
            }
            continue;
        }
        const char *word = *arguments++;
        if (strcmp(word, ";") == 0 || strcmp(word, "\\;") == 0 || strcmp(word, "';'") == 0)
            count = 0;
        else if (count < sizeof typed / sizeof *typed)
            typed[count++] = word;
    }
    const struct command *forms = count ? find_anywhere(typed[0]) : NULL;
    if (count == 0 || (count == 1 && forms && forms->tool == tool_help)) {
        list_names(tools);
        list_names(script_commands);
    }
    for (const struct command *form = forms; form; form = command_next_form(form))
        list_parameter(form, typed + 1, count - 1);
    list_options(options_of(forms));
    return STATUS_OK;
}
