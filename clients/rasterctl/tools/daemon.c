/* The tools that ask a question and print the answer. */
#include "record.h"
#include "tools.h"

static struct record record_for(const struct call *call)
{
    return (struct record){stdout, call->options->text[OPTION_JSON] != NULL, false};
}

static void print_layers_json(struct record *record, const rd_display_info *info)
{
    record_name(record, "layers");
    putchar('[');
    for (size_t i = 0; i < info->layer_count; i++) {
        const rd_layer_info *layer = info->layers[i];
        struct record item = {stdout, true, false};
        fputs(i ? ", " : "", stdout);
        record_text(&item, "name", layer->name);
        record_number(&item, "x", layer->x);
        record_number(&item, "y", layer->y);
        record_number(&item, "width", layer->width);
        record_number(&item, "height", layer->height);
        record_number(&item, "z", layer->z);
        record_number(&item, "opacity", layer->opacity);
        record_flag(&item, "visible", layer->visible);
        record_flag(&item, "kept", layer->kept);
        record_count(&item, "owner", layer->owner);
        record_close(&item);
    }
    putchar(']');
}

static void print_layers_plain(struct record *record, const rd_display_info *info)
{
    for (size_t i = 0; i < info->layer_count; i++) {
        const rd_layer_info *layer = info->layers[i];
        record_text(record, "layer", layer->name);
        printf(": %dx%d at %d %d, z %d, opacity %.3g, %s, %s, user %u", layer->width, layer->height,
               layer->x, layer->y, layer->z, layer->opacity, layer->visible ? "visible" : "hidden",
               layer->kept ? "kept" : "not kept", (unsigned)layer->owner);
    }
}

int tool_info(const struct call *call)
{
    const rd_display_info *info = rd_info(call->screen);
    if (!info)
        return tool_refused(call->screen);
    struct record record = record_for(call);
    record_number(&record, "width", info->width);
    record_number(&record, "height", info->height);
    record_number(&record, "rotation", info->rotation);
    record_number(&record, "refresh", info->refresh);
    record_text(&record, "backend", info->backend);
    record_text(&record, "device", info->device);
    record_text(&record, "connector", info->connector);
    record_text(&record, "format", info->format);
    record_flag(&record, "connected", info->connected);
    record_flag(&record, "foreground", info->foreground);
    record_flag(&record, "powered", info->powered);
    record_number(&record, "brightness", info->brightness);
    record_flag(&record, "control", info->control);
    record_text(&record, "simd", info->simd);
    record_text(&record, "version", info->version);
    record_text(&record, "socket", rd_socket_path(call->screen));
    (record.json ? print_layers_json : print_layers_plain)(&record, info);
    record_end(&record);
    return STATUS_OK;
}

int tool_stats(const struct call *call)
{
    size_t count;
    const rd_stat *stats = rd_stats(call->screen, &count);
    if (!stats)
        return tool_refused(call->screen);
    struct record record = record_for(call);
    for (size_t i = 0; i < count; i++)
        record_count(&record, stats[i].name, stats[i].value);
    record_end(&record);
    return STATUS_OK;
}

int tool_tag_at(const struct call *call)
{
    const char *layer;
    const char *tag = rd_tag_at(call->screen, call->v[0].whole, call->v[1].whole, &layer);
    if (!tag)
        return tool_refused(call->screen);
    struct record record = record_for(call);
    if (record.json) {
        record_text(&record, "tag", tag);
        record_text(&record, "layer", layer);
    } else {
        record_put_plain(stdout, tag);
    }
    record_end(&record);
    return STATUS_OK;
}

int tool_measure_text(const struct call *call)
{
    const struct options *options = call->options;
    rd_text_size size;
    rd_font(call->screen, options->text[OPTION_FONT],
            options_number(options, OPTION_FONT_SIZE, 24));
    if (rd_status(call->screen) < 0 ||
        rd_measure_text(call->screen, call->v[0].text, options_number(options, OPTION_WIDTH, 0),
                        &size) < 0)
        return tool_refused(call->screen);
    struct record record = record_for(call);
    record_number(&record, "width", size.width);
    record_number(&record, "height", size.height);
    record_number(&record, "ascent", size.ascent);
    record_number(&record, "descent", size.descent);
    record_number(&record, "line_height", size.line_height);
    record_number(&record, "lines", size.lines);
    record_end(&record);
    return STATUS_OK;
}
