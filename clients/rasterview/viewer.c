#include "viewer.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

void viewer_add(struct viewer *viewer, struct browser *browser)
{
    *browser = (struct browser){.next = viewer->browsers, .state_seen = UINT64_MAX};
    viewer->browsers = browser;
    if (viewer->browser_count++ == 0 && viewer->connected)
        rd_watch(viewer->screen, true);
}

void viewer_remove(struct viewer *viewer, struct browser *browser)
{
    struct browser **link = &viewer->browsers;
    while (*link != browser)
        link = &(*link)->next;
    *link = browser->next;
    if (viewer->connected)
        remote_release(&browser->remote, viewer->screen);
    if (--viewer->browser_count > 0)
        return;
    if (viewer->connected)
        rd_watch(viewer->screen, false);
    viewer->has_changes = false;
    mirror_clear(&viewer->mirror);
}

/* No query is made while the daemon is away, as it could wait long for one that is starting. */
void viewer_take_events(struct viewer *viewer)
{
    for (const rd_event *event; (event = rd_next_event(viewer->screen, 0));) {
        if (event->type != RD_EVENT_DISCONNECTED && event->type != RD_EVENT_RECONNECTED) {
            viewer->has_changes = viewer->browser_count > 0;
            continue;
        }
        viewer->connected = event->type == RD_EVENT_RECONNECTED;
        viewer->has_changes = false;
        viewer->state_version++;
        for (struct browser *browser = viewer->browsers; browser; browser = browser->next)
            browser->remote = (struct remote){0};
        if (viewer->connected)
            rd_watch(viewer->screen, viewer->browser_count > 0);
    }
}

void viewer_add_notice(struct viewer *viewer, const char *line)
{
    size_t length = *line ? strlen(viewer->notice) : 0;
    (void)snprintf(viewer->notice + length, sizeof viewer->notice - length, "%s%s",
                   length ? "\n" : "", line);
    viewer->state_version++;
}

const char *viewer_take_command(struct viewer *viewer, struct browser *browser, const char *command)
{
    int point[2];
    if (strcmp(command, "ready") == 0) {
        browser->busy = false;
    } else if (remote_read(command, "tag", point, 2)) {
        browser->asks_for_tag = true;
        browser->tag_x = point[0];
        browser->tag_y = point[1];
    } else if (!viewer->control) {
        return "input needs rasterview --control";
    } else if (viewer->connected && !remote_inject(&browser->remote, viewer->screen, command)) {
        return "no such command";
    }
    return NULL;
}

bool viewer_has_update(const struct viewer *viewer, const struct browser *browser)
{
    return !browser->busy &&
           (viewer->has_changes || browser->seen != viewer->mirror.version ||
            browser->state_seen != viewer->state_version || browser->asks_for_tag);
}

static const char *json_flag(bool flag)
{
    return flag ? "true" : "false";
}

static void describe_scene(struct buffer *json, const rd_display_info *info)
{
    buffer_print(json, ",\"powered\":%s,\"layers\":[", json_flag(info->powered));
    for (size_t i = 0; i < info->layer_count; i++) {
        const rd_layer_info *layer = info->layers[i];
        buffer_print(json,
                     "%s{\"box\":[%d,%d,%d,%d],\"z\":%d,\"opacity\":%.3f,\"visible\":%s,\"name\":",
                     i ? "," : "", layer->x, layer->y, layer->window_width, layer->window_height,
                     layer->z, layer->opacity, json_flag(layer->visible));
        buffer_quote(json, layer->name);
        buffer_print(json, "}");
    }
    buffer_print(json, "],\"outputs\":[");
    for (size_t i = 0; i < info->output_count; i++) {
        const rd_output_info *output = info->outputs[i];
        buffer_print(json,
                     "%s{\"box\":[%d,%d,%d,%d],\"lit\":%s,\"paces\":%s,\"name\":", i ? "," : "",
                     output->x, output->y, output->width, output->height,
                     json_flag(output->connected && output->powered), json_flag(output->paces));
        buffer_quote(json, output->name);
        buffer_print(json, "}");
    }
    buffer_print(json, "]");
}

static void describe_stats(struct buffer *json, const rd_stat *stats, size_t count)
{
    const char *comma = "";
    buffer_print(json, ",\"stats\":{");
    for (size_t i = 0; i < count; i++) {
        if (!strstr(stats[i].name, "flips") && !strstr(stats[i].name, "_time_"))
            continue;
        buffer_print(json, "%s", comma);
        buffer_quote(json, stats[i].name);
        buffer_print(json, ":%" PRIu64, stats[i].value);
        comma = ",";
    }
    buffer_print(json, "}");
}

/* A failure is a lost connection, of which an event follows. */
static void refresh(struct viewer *viewer)
{
    viewer->has_changes = false;
    const rd_display_info *info =
        mirror_update(&viewer->mirror, viewer->screen) == RD_OK ? rd_info(viewer->screen) : NULL;
    size_t count;
    const rd_stat *stats = info ? rd_stats(viewer->screen, &count) : NULL;
    if (!stats)
        return;
    buffer_finish(&viewer->stats);
    describe_stats(&viewer->stats, stats, count);
    struct buffer scene = {0};
    describe_scene(&scene, info);
    viewer->scene_version += scene.failed || scene.size != viewer->scene.size ||
                             memcmp(scene.bytes, viewer->scene.bytes, scene.size) != 0;
    buffer_finish(&viewer->scene);
    viewer->scene = scene;
}

static void add_buffer(struct buffer *to, const struct buffer *from)
{
    to->failed |= from->failed;
    buffer_add(to, from->bytes, from->size);
}

static void describe_tag(struct buffer *json, rd_screen *screen, const struct browser *browser)
{
    const char *layer, *tag = rd_tag_at(screen, browser->tag_x, browser->tag_y, &layer);
    buffer_print(json, ",\"hit\":{\"layer\":");
    buffer_quote(json, layer);
    buffer_print(json, ",\"tag\":");
    buffer_quote(json, tag ? tag : "");
    buffer_print(json, "}");
}

static void describe_picture(struct buffer *json, const struct mirror *mirror, uint64_t seen,
                             struct buffer *pixels)
{
    buffer_print(json, ",\"size\":[%d,%d],\"damage\":[", mirror->width, mirror->height);
    for (int i = 0; i < mirror->damage_count; i++) {
        struct box box = mirror->damage[i];
        buffer_print(json, "%s[%d,%d,%d,%d]", i ? "," : "", box.x, box.y, box.width, box.height);
    }
    buffer_print(json, "],\"boxes\":");
    mirror_encode(mirror, seen, json, pixels);
}

void viewer_write_update(struct viewer *viewer, struct browser *browser, struct buffer *out)
{
    if (viewer->has_changes)
        refresh(viewer);
    struct buffer json = {.failed = viewer->mirror.failed}, pixels = {0};
    buffer_print(&json, "{\"control\":%s,\"connected\":%s,\"notice\":", json_flag(viewer->control),
                 json_flag(viewer->connected));
    buffer_quote(&json, viewer->notice);
    if (browser->scene_seen != viewer->scene_version)
        add_buffer(&json, &viewer->scene);
    if (browser->asks_for_tag && viewer->connected)
        describe_tag(&json, viewer->screen, browser);
    if (browser->seen != viewer->mirror.version && viewer->mirror.pixels) {
        add_buffer(&json, &viewer->stats);
        describe_picture(&json, &viewer->mirror, browser->seen, &pixels);
    }
    buffer_print(&json, "}");

    uint32_t json_size = (uint32_t)json.size;
    buffer_add(out, &json_size, sizeof json_size);
    add_buffer(out, &json);
    add_buffer(out, &pixels);
    buffer_finish(&json);
    buffer_finish(&pixels);
    browser->busy = true;
    browser->asks_for_tag = false;
    browser->seen = viewer->mirror.version;
    browser->scene_seen = viewer->scene_version;
    browser->state_seen = viewer->state_version;
}

void viewer_finish(struct viewer *viewer)
{
    mirror_clear(&viewer->mirror);
    buffer_finish(&viewer->scene);
    buffer_finish(&viewer->stats);
}
