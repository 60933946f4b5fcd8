#include "server/flags.h"

#include <string.h>

#include "server/values.h"

static const struct {
    const char *name, *help;
} tasks[] = {
    [TASK_HELP] = {"help", "print this"},
    [TASK_VERSION] = {"version", "print the version"},
    [TASK_LIST] = {"list", "print the displays and other devices, as for a bug report"},
    [TASK_CHECK] = {"check-config", "check the config file and the flags"},
    [TASK_RESTORE_CONSOLE] = {"restore-console", "put the console back after a killed daemon"},
};

/* What only a command line can say. These fields are in struct flags. */
static const struct setting own_flags[] = {
    {"config", "FILE", "default " RASTERD_CONFIG ", but none with --backend virtual", value_text,
     offsetof(struct flags, config), 0, 0},
    {"listen-fd", "N", "serve on this inherited listening socket", value_integer,
     offsetof(struct flags, listen_fd), 0, 1 << 20},
    {"exit-with-fd", "N", "exit when the other end of this inherited pipe closes", value_integer,
     offsetof(struct flags, exit_with_fd), 0, 1 << 20},
    {0},
};

static enum task find_task(const char *name)
{
    for (enum task task = TASK_HELP; task <= TASK_RESTORE_CONSOLE; task++)
        if (strcmp(name, tasks[task].name) == 0)
            return task;
    return TASK_SERVE;
}

static const struct setting *find_own_flag(const char *name)
{
    for (const struct setting *flag = own_flags; flag->name; flag++)
        if (strcmp(name, flag->name) == 0)
            return flag;
    return NULL;
}

/* Takes "--name=value" or "--name value" from the NULL-ended list, and moves to its last word. */
static bool take_flag(char ***words, const char *name, struct flags *flags,
                      struct settings *settings, struct fault *fault)
{
    const struct setting *own = find_own_flag(name);
    const struct setting *setting = own ? own : settings_find(name, fault);
    if (!setting)
        return false;
    const char *equals = strchr(**words, '=');
    const char *value = equals ? equals + 1 : setting->value ? *++*words : "yes";
    if (!value)
        return fault_set(fault, FAULT_INVALID, "expected %s after it", setting->value);
    return own ? own->parse(own, value, (char *)flags + own->offset, fault)
               : settings_set(settings, setting, value, fault);
}

bool flags_parse(int argc, char **argv, struct flags *flags, struct settings *settings,
                 struct fault *fault)
{
    *flags = (struct flags){.listen_fd = -1, .exit_with_fd = -1};
    for (char **words = argv + 1; words < argv + argc; words++) {
        const char *word = strcmp(*words, "-h") == 0 ? "--help" : *words;
        if (strncmp(word, "--", 2) != 0)
            return fault_set(fault, FAULT_INVALID, "'%s' is not a flag; see 'rasterd --help'",
                             word);
        char name[64];
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word + 2, "="), word + 2);
        struct fault cause;
        if (find_task(name) != TASK_SERVE)
            flags->task = find_task(name);
        else if (!take_flag(&words, name, flags, settings, &cause))
            return fault_set(fault, cause.kind, "--%s: %s", name, cause.text);
    }
    return true;
}

static void print_flag(FILE *out, const char *name, const char *value, const char *help)
{
    (void)fprintf(out, "  --%s %-*s %s\n", name, 22 - (int)strlen(name), value ? value : "", help);
}

static void print_table(FILE *out, const char *heading, const struct setting *table)
{
    (void)fprintf(out, "\n%s\n", heading);
    for (const struct setting *setting = table; setting->name; setting++)
        print_flag(out, setting->name, setting->value, setting->help);
}

void flags_print_help(FILE *out)
{
    (void)fputs("Usage: rasterd [FLAG...]\n"
                "Owns the display, and draws what its clients send over a Unix socket.\n",
                out);
    print_table(out, "Settings, also written 'name = value' in the config file:", settings_table);
    print_table(out, "Starting:", own_flags);
    (void)fputs("\nInstead of serving:\n", out);
    for (enum task task = TASK_HELP; task <= TASK_RESTORE_CONSOLE; task++)
        print_flag(out, tasks[task].name, NULL, tasks[task].help);
    (void)fputs("\nRASTERD_SIMD=none|sse2|avx2|neon forces a tier. RASTERD_DEBUG=1 logs every "
                "message.\n",
                out);
}
