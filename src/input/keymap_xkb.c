#include "input/keymap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>
#include <xkbcommon/xkbcommon-compose.h>
#include <xkbcommon/xkbcommon.h>

#include "base/log.h"
#include "base/thread.h"

enum {
    RECENT_KEYS = 128
};

/* The key and modifiers that type a symbol. */
struct place {
    xkb_keysym_t symbol;
    uint32_t code, modifiers;
};

/* The thread of keymap_preload. Until it is joined, the keymap's xkb objects are its alone. */
struct loader {
    pthread_t thread;
    bool running;
    struct loop *loop; /* NULL unless `done` is being watched */
    struct watch done; /* an eventfd */
    void (*loaded)(void *data);
    void *data;
};

struct keymap {
    struct loader loader;
    const struct input_config *config;
    struct xkb_context *context;
    struct xkb_keymap *layout;
    struct xkb_compose_table *compose;
    bool tried_layout, tried_compose;
    bool warned_layout, warned_compose;
    char first_error[200];            /* the first message that xkbcommon logged */
    struct place recent[RECENT_KEYS]; /* a cache, so a long text needs few searches */
};

__attribute__((format(printf, 3, 0))) static void
on_xkb_log(struct xkb_context *context, enum xkb_log_level level, const char *format, va_list args)
{
    (void)level;
    struct keymap *keymap = xkb_context_get_user_data(context);
    if (keymap->first_error[0])
        return;
    (void)vsnprintf(keymap->first_error, sizeof keymap->first_error, format, args);
    keymap->first_error[strcspn(keymap->first_error, "\n")] = '\0';
}

static bool is_given(const char *text)
{
    return text && *text;
}

static void compile(struct keymap *keymap)
{
    keymap->tried_layout = true;
    keymap->context =
        xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES | XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
    if (!keymap->context)
        return;
    xkb_context_set_user_data(keymap->context, keymap);
    xkb_context_set_log_fn(keymap->context, on_xkb_log);
    xkb_context_set_log_level(keymap->context, XKB_LOG_LEVEL_ERROR);
    if (!xkb_context_include_path_append_default(keymap->context))
        return;

    /* A kiosk's keypad should type digits without Num Lock. The option numpad:mac does that. */
    const struct input_config *config = keymap->config;
    const char *given = config->options ? config->options : "";
    char *options;
    if (asprintf(&options, "%s%s", strstr(given, "numpad:") ? "" : "numpad:mac,", given) < 0)
        return;
    struct xkb_rule_names names = {
        .layout = is_given(config->layout) ? config->layout : "us",
        .variant = config->variant,
        .options = options,
    };
    keymap->layout = xkb_keymap_new_from_names(keymap->context, &names, 0);
    free(options);
}

static const char *explain_failure(const struct keymap *keymap)
{
    return keymap->first_error[0] ? keymap->first_error : "xkb's data files (xkb-data) are missing";
}

struct keymap *keymap_create(const struct input_config *config, struct fault *fault)
{
    struct keymap *keymap = calloc(1, sizeof *keymap);
    if (!keymap) {
        fault_set(fault, FAULT_MEMORY, "out of memory for the keyboard layout");
        return NULL;
    }
    keymap->config = config;
    if (!is_given(config->layout) && !is_given(config->variant) && !is_given(config->options))
        return keymap;

    /* xkbcommon only logs a misspelt option and builds the layout without it, so check the log
     * too. */
    compile(keymap);
    if (keymap->layout && !strstr(keymap->first_error, "Unrecognized"))
        return keymap;
    fault_set(fault, FAULT_NOT_FOUND,
              "cannot use the keyboard layout \"%s\": %s; see xkeyboard-config(7) for the names",
              is_given(config->layout) ? config->layout : "us", explain_failure(keymap));
    keymap_destroy(keymap);
    return NULL;
}

static void load_compose_table(struct keymap *keymap)
{
    keymap->tried_compose = true;
    /* This locale's table serves nearly every language, and a service has no locale. */
    keymap->compose = xkb_compose_table_new_from_locale(keymap->context, "en_US.UTF-8", 0);
}

bool keymap_opens_sequence(uint32_t symbol)
{
    return symbol == XKB_KEY_Multi_key ||
           (symbol >= XKB_KEY_dead_grave && symbol <= XKB_KEY_dead_longsolidusoverlay);
}

static void find_dead_key(struct xkb_keymap *layout, xkb_keycode_t code, void *data)
{
    bool *found = data;
    for (xkb_layout_index_t group = 0; group < xkb_keymap_num_layouts(layout); group++) {
        xkb_level_index_t levels = xkb_keymap_num_levels_for_key(layout, code, group);
        for (xkb_level_index_t level = 0; level < levels; level++) {
            const xkb_keysym_t *symbols;
            *found |= xkb_keymap_key_get_syms_by_level(layout, code, group, level, &symbols) == 1 &&
                      keymap_opens_sequence(symbols[0]);
        }
    }
}

static void *load(void *data)
{
    struct keymap *keymap = data;
    if (!keymap->tried_layout)
        compile(keymap);
    bool has_dead_keys = false;
    if (keymap->layout)
        xkb_keymap_key_for_each(keymap->layout, find_dead_key, &has_dead_keys);
    if (has_dead_keys)
        load_compose_table(keymap);
    (void)eventfd_write(keymap->loader.done.fd, 1); /* fails only if the counter overflows */
    return NULL;
}

static void join_loader(struct loader *loader)
{
    if (loader->running)
        pthread_join(loader->thread, NULL);
    loader->running = false;
}

static void finish_loader(struct loader *loader)
{
    join_loader(loader);
    if (!loader->loop)
        return;
    loop_unwatch(loader->loop, &loader->done);
    close(loader->done.fd);
    loader->loop = NULL;
}

static void on_loader_done(void *data, uint32_t events)
{
    (void)events;
    struct loader *loader = data;
    finish_loader(loader);
    loader->loaded(loader->data);
}

void keymap_preload(struct keymap *keymap, struct loop *loop, void (*loaded)(void *data),
                    void *data)
{
    int fd = eventfd(0, EFD_CLOEXEC);
    if (fd < 0)
        return;
    struct loader *loader = &keymap->loader;
    *loader = (struct loader){
        .loop = loop, .done = {fd, on_loader_done, loader}, .loaded = loaded, .data = data};
    loader->running = loop_watch(loop, &loader->done, EPOLLIN) &&
                      thread_start(&loader->thread, THREAD_STACK_BYTES, load, keymap) == 0;
    if (!loader->running)
        finish_loader(loader);
}

bool keymap_is_loading(const struct keymap *keymap)
{
    return keymap->loader.running;
}

void keymap_destroy(struct keymap *keymap)
{
    if (!keymap)
        return;
    finish_loader(&keymap->loader);
    xkb_compose_table_unref(keymap->compose);
    xkb_keymap_unref(keymap->layout);
    xkb_context_unref(keymap->context);
    free(keymap);
}

struct xkb_keymap *keymap_layout(struct keymap *keymap)
{
    join_loader(&keymap->loader);
    if (!keymap->tried_layout)
        compile(keymap);
    if (!keymap->layout && !keymap->warned_layout) {
        log_error("keyboards will not work: %s", explain_failure(keymap));
        keymap->warned_layout = true;
    }
    return keymap->layout;
}

struct xkb_compose_table *keymap_compose_table(struct keymap *keymap)
{
    if (!keymap_layout(keymap))
        return NULL;
    if (!keymap->tried_compose)
        load_compose_table(keymap);
    if (!keymap->compose && !keymap->warned_compose) {
        log_warning("dead keys will not work: the compose table (libx11-data) is missing");
        keymap->warned_compose = true;
    }
    return keymap->compose;
}

static struct place search(struct xkb_keymap *layout, xkb_keysym_t symbol)
{
    for (xkb_level_index_t level = 0; layout && level < 4; level++) {
        xkb_keycode_t last = xkb_keymap_max_keycode(layout);
        for (xkb_keycode_t code = KEYMAP_CODE_OFFSET + 1; code <= last; code++) {
            const xkb_keysym_t *symbols;
            if (xkb_keymap_key_get_syms_by_level(layout, code, 0, level, &symbols) == 1 &&
                symbols[0] == symbol)
                return (struct place){symbol, code - KEYMAP_CODE_OFFSET,
                                      level % 2 ? INPUT_SHIFT : 0};
        }
    }
    return (struct place){.symbol = symbol};
}

static void describe(struct keymap *keymap, xkb_keysym_t symbol, struct input_key *key)
{
    struct place *place = &keymap->recent[symbol % RECENT_KEYS];
    if (place->symbol != symbol)
        *place = search(keymap_layout(keymap), symbol);
    key->code = place->code;
    key->modifiers = place->modifiers;
    xkb_keysym_get_name(symbol, key->name, sizeof key->name);
}

bool keymap_find_name(struct keymap *keymap, const char *name, struct input_key *key)
{
    xkb_keysym_t symbol = xkb_keysym_from_name(name, XKB_KEYSYM_NO_FLAGS);
    if (symbol == XKB_KEY_NoSymbol)
        symbol = xkb_keysym_from_name(name, XKB_KEYSYM_CASE_INSENSITIVE);
    if (symbol == XKB_KEY_NoSymbol)
        return false;
    describe(keymap, symbol, key);
    xkb_keysym_to_utf8(symbol, key->text, sizeof key->text);
    keymap_trim_text(key);
    return true;
}

void keymap_find_character(struct keymap *keymap, uint32_t character, struct input_key *key)
{
    describe(keymap, xkb_utf32_to_keysym(character), key);
}
