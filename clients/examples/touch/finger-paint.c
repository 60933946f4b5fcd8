/* Paint with any number of fingers, or the mouse. The palette is a layer above the paper, so
 * strokes pass under it and neither is ever redrawn for the other's sake. */
#include <rasterd.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *tag;
    uint32_t color;
} paints[] = {
    {"ink", 0x27303f},   {"red", 0xe8505b},  {"orange", 0xf79a3e}, {"yellow", 0xf9d548},
    {"green", 0x45b97c}, {"blue", 0x3d8bfd}, {"violet", 0x9b6bdf},
};

enum {
    PAPER = 0xfdfaf3,
    PAINTS = sizeof paints / sizeof *paints,
    CELL = 56, /* a paint's share of the palette; one more holds the button that wipes */
    BRUSH = 14,
    FINGERS = 16
};

struct easel {
    rd_screen *screen;
    int paint;
    struct finger {
        bool down;
        uint32_t id;
        int x, y;
    } fingers[FINGERS];
};

static void draw_palette(const struct easel *easel)
{
    rd_screen *screen = easel->screen;
    int width = (PAINTS + 1) * CELL + 16, height = CELL + 8, middle = height / 2;
    rd_save(screen);
    rd_layer(screen, "palette", (rd_screen_width(screen) - width) / 2,
             rd_screen_height(screen) - height - 12, width, height);
    rd_clear(screen, rd_rgb_alpha(0, 0));
    rd_color(screen, rd_rgb(0xe7e1d5));
    rd_fill_rounded_rect(screen, 0, 0, width, height, middle);
    int x = 8 + CELL / 2;
    for (int i = 0; i < PAINTS; i++, x += CELL) {
        rd_tag(screen, paints[i].tag);
        rd_color(screen, rd_rgb(i == easel->paint ? 0xffffff : 0xe7e1d5));
        rd_fill_circle(screen, x, middle, 26);
        rd_color(screen, rd_rgb(paints[i].color));
        rd_fill_circle(screen, x, middle, 20);
    }
    rd_tag(screen, "wipe");
    rd_color(screen, rd_rgb(PAPER));
    rd_fill_circle(screen, x, middle, 22);
    rd_color(screen, rd_rgb(paints[0].color));
    rd_width(screen, 3);
    rd_line(screen, x - 7, middle - 7, x + 7, middle + 7);
    rd_line(screen, x - 7, middle + 7, x + 7, middle - 7);
    rd_restore(screen);
}

static void choose(struct easel *easel, const char *tag)
{
    if (strcmp(tag, "wipe") == 0)
        rd_clear(easel->screen, rd_rgb(PAPER));
    for (int i = 0; i < PAINTS; i++)
        if (strcmp(tag, paints[i].tag) == 0)
            easel->paint = i;
    draw_palette(easel);
}

/* The finger with that id, or else a free place for one if it is coming down. */
static struct finger *find_finger(struct easel *easel, const rd_event *event)
{
    struct finger *spare = NULL;
    for (struct finger *finger = easel->fingers; finger < easel->fingers + FINGERS; finger++) {
        if (!finger->down)
            spare = finger;
        else if (finger->id == event->id)
            return finger;
    }
    return event->type == RD_EVENT_DOWN ? spare : NULL;
}

static void stroke(struct easel *easel, const rd_event *event)
{
    struct finger *finger = find_finger(easel, event);
    if (!finger)
        return;
    rd_color(easel->screen, rd_rgb(paints[easel->paint].color));
    if (event->type == RD_EVENT_DOWN)
        rd_fill_circle(easel->screen, event->x, event->y, BRUSH / 2 - 1);
    else if (event->type == RD_EVENT_MOVE)
        rd_line(easel->screen, finger->x, finger->y, event->x, event->y);
    bool down = event->type == RD_EVENT_DOWN || event->type == RD_EVENT_MOVE;
    *finger = (struct finger){down, event->id, event->x, event->y};
}

static void handle(struct easel *easel, const rd_event *event)
{
    if (event->type == RD_EVENT_DOWN && strcmp(event->layer, "palette") == 0) {
        choose(easel, event->tag);
    } else if (event->type >= RD_EVENT_DOWN && event->type <= RD_EVENT_CANCEL) {
        stroke(easel, event);
    } else if (event->type == RD_EVENT_LOST) {
        memset(easel->fingers, 0, sizeof easel->fingers);
    } else if (event->type == RD_EVENT_RESIZE || event->type == RD_EVENT_RECONNECTED) {
        memset(easel->fingers, 0, sizeof easel->fingers);
        choose(easel, event->restored ? "" : "wipe");
    }
}

int main(void)
{
    rd_screen *screen = rd_connect(NULL);
    struct easel easel = {.screen = screen};
    rd_antialias(screen, true);
    rd_width(screen, BRUSH);
    rd_cap(screen, RD_CAP_ROUND);
    choose(&easel, "wipe");
    int status = rd_subscribe(screen, NULL, RD_POINTER);
    if (status == RD_OK)
        status = rd_commit(screen);

    /* All that came in while a frame was being shown goes into the next one. */
    for (bool running = status == RD_OK; running;) {
        for (const rd_event *event = rd_next_event(screen, -1); event;
             event = rd_next_event(screen, 0))
            handle(&easel, event);
        status = rd_commit(screen);
        running = status == RD_OK || status == RD_ERROR_CONNECTION;
    }
    (void)fprintf(stderr, "finger-paint: %s\n", rd_error(screen));
    rd_close(screen);
    return 1;
}
