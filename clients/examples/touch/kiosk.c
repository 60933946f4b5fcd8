/* A café's ordering kiosk. Each order is printed as one line, for the till or the kitchen.
 *
 * The whole screen is drawn from `struct kiosk` after every change. Buttons are drawn under tags,
 * so no code here works out what a finger hit. */
#include <rasterd.h>
#include <stdio.h>
#include <string.h>

/* The layout is made for this size, and scaled to fit the screen. */
enum {
    WIDTH = 800,
    HEIGHT = 480
};

enum {
    PAPER = 0xf6f0e6,
    WHITE = 0xffffff,
    INK = 0x2b211c,
    FADED = 0x94867a,
    RULE = 0xe9e0d2,
    ACCENT = 0x1f7a5c,
    ACCENT_PRESSED = 0x15563f,
};

#define REGULAR "sans-serif"
#define BOLD "sans-serif Bold"

/* Pictures are SVG paths about the origin, each with its colour, back to front. */
static const struct product {
    const char *tag, *name;
    int cents;
    uint32_t tint;
    struct {
        uint32_t color;
        const char *path;
    } picture[5];
} menu[] = {
    {"espresso",
     "Espresso",
     240,
     0xf3d9b8,
     {{0xb98a5c, "M-36 24h72q-4 8-16 8h-40q-12 0-16-8z"},
      {WHITE, "M20-6h6a11 11 0 0 1 0 22h-10v-6h10a5 5 0 0 0 0-10h-6z"},
      {WHITE, "M-23-12h46v12q0 24-23 24t-23-24z"},
      {0x5a3522, "M-20-11a20 5 0 0 0 40 0a20 5 0 0 0-40 0z"},
      {0xd0a677, "M-8-20q-7-6 0-11t-1-9q10 5 4 11t-3 9zM6-20q-7-6 0-11t-1-9q10 5 4 11t-3 9z"}}},
    {"latte",
     "Latte",
     380,
     0xf5d3c8,
     {{WHITE, "M-22-24h44l-6 56q0 4-4 4h-24q-4 0-4-4z"},
      {0xb5764c, "M-20.5-8h41l-3 26h-35z"},
      {WHITE, "M0 13q-10-7-9-12t9-2q8-3 9 2t-9 12z"},
      {0x4a3228, "M-26-22v-5q0-3 3-3h3l2-7h36l2 7h3q3 0 3 3v5z"}}},
    {"tea",
     "Green tea",
     290,
     0xd5e6c8,
     {{WHITE, "M22-16h7a15 15 0 0 1 0 30h-7v-7h7a8 8 0 0 0 0-16h-7z"},
      {WHITE, "M-29-26h54v46q0 12-12 12h-30q-12 0-12-12z"},
      {0x9dbb61, "M-26-25a24 6 0 0 0 48 0a24 6 0 0 0-48 0z"},
      {0x4f8a45, "M-14 19q-3-24 24-25q2 26-21 24q4-9 12-15q-10 5-15 16z"}}},
    {"juice",
     "Orange juice",
     350,
     0xfde6ae,
     {{0xe2553f, "M2-10l5-32l17-3l1 4l-14 3l-5 28z"},
      {WHITE, "M-23-26h46l-5 58q0 4-4 4h-28q-4 0-4-4z"},
      {0xf8971d, "M-18-14h36l-4 45h-28z"},
      {0xf8971d, "M-37-26a14 14 0 1 0 28 0a14 14 0 1 0-28 0z"},
      {0xffd36b, "M-33-26a10 10 0 1 0 20 0a10 10 0 1 0-20 0z"}}},
    {"croissant",
     "Croissant",
     260,
     0xd6e4ec,
     {{0xb9722b, "M-36-2q-12 14-5 27q4 3 7-1q4-9 13-12zM36-2q12 14 5 27q-4 3-7-1q-4-9-13-12z"},
      {0xd48d38, "M-14-20q-17 1-24 19q5 13 20 15l10-4zM14-20q17 1 24 19q-5 13-20 15l-10-4z"},
      {0xeab058, "M-17-21q17-10 34 0q0 19-8 33q-9 3-18 0q-8-14-8-33z"}}},
    {"cake",
     "Cherry cake",
     420,
     0xeed5e3,
     {{0x6b3d2e, "M-34-4h68v32q0 3-3 3h-62q-3 0-3-3z"},
      {0xf4a6b8, "M-34 10h68v8h-68z"},
      {WHITE, "M-34 1v-6l50-19q15 5 18 19v6z"},
      {0x4f8a45, "M7-28q2-10 11-13l1 2q-8 3-10 11z"},
      {0xc92a42, "M-1-21a8 8 0 1 0 16 0a8 8 0 1 0-16 0z"}}},
};

enum {
    PRODUCTS = sizeof menu / sizeof *menu,
    MOST_OF_ONE = 9,
    THANKS_MS = 6000,
    ABANDONED_MS = 90000
};

struct kiosk {
    int counts[PRODUCTS];
    int orders;
    bool thanking;
    char pressed[64]; /* the tag under the finger, while it is on the one where it began */
};

static int total_cents(const struct kiosk *kiosk)
{
    int cents = 0;
    for (int i = 0; i < PRODUCTS; i++)
        cents += kiosk->counts[i] * menu[i].cents;
    return cents;
}

static void label(rd_screen *screen, int x, int y, enum rd_align align, uint32_t color,
                  const char *text)
{
    rd_color(screen, rd_rgb(color));
    rd_align(screen, align, RD_VALIGN_MIDDLE);
    rd_text(screen, x, y, text);
}

static void price(rd_screen *screen, int x, int y, enum rd_align align, uint32_t color, int cents)
{
    char text[32];
    (void)snprintf(text, sizeof text, "€%d.%02d", cents / 100, cents % 100);
    label(screen, x, y, align, color, text);
}

/* Puts what is drawn next under the tag, in the second colour while it is pressed. */
static void begin_button(rd_screen *screen, const struct kiosk *kiosk, const char *tag,
                         uint32_t color, uint32_t pressed_color)
{
    rd_tag(screen, tag);
    rd_color(screen, rd_rgb(strcmp(kiosk->pressed, tag) == 0 ? pressed_color : color));
}

static void draw_product(rd_screen *screen, const struct kiosk *kiosk, int index)
{
    const struct product *product = &menu[index];
    rd_save(screen);
    rd_translate(screen, 24 + index % 3 * 168, index < 3 ? 92 : 282);
    rd_color(screen, rd_rgb(RULE));
    rd_fill_rounded_rect(screen, 0, 3, 154, 174, 16);
    begin_button(screen, kiosk, product->tag, WHITE, product->tint);
    rd_fill_rounded_rect(screen, 0, 0, 154, 174, 16);
    rd_tag(screen, NULL);

    rd_color(screen, rd_rgb(product->tint));
    rd_fill_rounded_rect(screen, 7, 7, 140, 106, 11);
    rd_font(screen, BOLD, 17);
    label(screen, 14, 132, RD_ALIGN_LEFT, INK, product->name);
    rd_font(screen, REGULAR, 15);
    price(screen, 14, 154, RD_ALIGN_LEFT, FADED, product->cents);

    rd_translate(screen, 77, 62);
    for (int i = 0; i < 5 && product->picture[i].path; i++) {
        rd_color(screen, rd_rgb(product->picture[i].color));
        rd_fill_path(screen, product->picture[i].path);
    }
    rd_restore(screen);
}

static void draw_order_line(rd_screen *screen, const struct kiosk *kiosk, int index, int y)
{
    char text[64];
    (void)snprintf(text, sizeof text, "less-%s", menu[index].tag);
    begin_button(screen, kiosk, text, WHITE, PAPER);
    rd_fill_rounded_rect(screen, 550, y - 22, 48, 44, 10);
    rd_tag(screen, NULL);
    rd_color(screen, rd_rgb(RULE));
    rd_fill_circle(screen, 574, y, 14);
    rd_color(screen, rd_rgb(INK));
    rd_fill_rect(screen, 569, y - 1, 11, 2);

    (void)snprintf(text, sizeof text, "%d × %s", kiosk->counts[index], menu[index].name);
    rd_font(screen, REGULAR, 15);
    label(screen, 600, y, RD_ALIGN_LEFT, INK, text);
    price(screen, 778, y, RD_ALIGN_RIGHT, INK, kiosk->counts[index] * menu[index].cents);
}

static void draw_order(rd_screen *screen, const struct kiosk *kiosk)
{
    int total = total_cents(kiosk);
    rd_color(screen, rd_rgb(WHITE));
    rd_fill_rect(screen, 538, 0, WIDTH - 538, HEIGHT);
    rd_font(screen, BOLD, 20);
    label(screen, 560, 40, RD_ALIGN_LEFT, INK, "Your order");
    label(screen, 560, 368, RD_ALIGN_LEFT, INK, "Total");
    price(screen, 778, 368, RD_ALIGN_RIGHT, INK, total);
    rd_color(screen, rd_rgb(RULE));
    rd_fill_rect(screen, 560, 342, 218, 2);

    for (int i = 0, row = 0; i < PRODUCTS; i++)
        if (kiosk->counts[i] > 0)
            draw_order_line(screen, kiosk, i, 92 + 44 * row++);
    if (total > 0) {
        begin_button(screen, kiosk, "order", ACCENT, ACCENT_PRESSED);
    } else {
        rd_font(screen, REGULAR, 15);
        label(screen, 669, 200, RD_ALIGN_CENTER, FADED, "Nothing yet");
        rd_color(screen, rd_rgb(RULE));
    }
    rd_fill_rounded_rect(screen, 560, 398, 218, 60, 16);
    rd_tag(screen, NULL);
    rd_font(screen, BOLD, 19);
    label(screen, 669, 428, RD_ALIGN_CENTER, total > 0 ? WHITE : FADED, "Place order");
}

static void draw_menu(rd_screen *screen, const struct kiosk *kiosk)
{
    rd_font(screen, BOLD, 28);
    label(screen, 24, 38, RD_ALIGN_LEFT, INK, "Corner Café");
    rd_font(screen, REGULAR, 15);
    label(screen, 25, 68, RD_ALIGN_LEFT, FADED, "Touch what you would like");
    for (int i = 0; i < PRODUCTS; i++)
        draw_product(screen, kiosk, i);
    draw_order(screen, kiosk);
}

static void draw_thanks(rd_screen *screen, const struct kiosk *kiosk)
{
    char number[16];
    (void)snprintf(number, sizeof number, "%d", kiosk->orders);
    begin_button(screen, kiosk, "done", ACCENT, ACCENT);
    rd_fill_rect(screen, 0, 0, WIDTH, HEIGHT);
    rd_tag(screen, NULL);
    rd_color(screen, rd_rgb(WHITE));
    rd_fill_circle(screen, 400, 250, 96);
    rd_font(screen, BOLD, 88);
    label(screen, 400, 250, RD_ALIGN_CENTER, ACCENT, number);
    rd_font(screen, BOLD, 36);
    label(screen, 400, 92, RD_ALIGN_CENTER, WHITE, "Thank you");
    rd_font(screen, REGULAR, 20);
    label(screen, 400, 400, RD_ALIGN_CENTER, WHITE, "We will call your number");
}

static int draw(rd_screen *screen, const struct kiosk *kiosk)
{
    double width = rd_screen_width(screen), height = rd_screen_height(screen);
    double scale = width * HEIGHT < height * WIDTH ? width / WIDTH : height / HEIGHT;
    rd_clear(screen, rd_rgb(kiosk->thanking ? ACCENT : PAPER)); /* this drops the old tags too */
    rd_save(screen);
    rd_antialias(screen, true);
    rd_translate(screen, (width - WIDTH * scale) / 2, (height - HEIGHT * scale) / 2);
    rd_scale(screen, scale, scale);
    (kiosk->thanking ? draw_thanks : draw_menu)(screen, kiosk);
    rd_restore(screen);
    return rd_commit(screen);
}

static void start_over(struct kiosk *kiosk)
{
    *kiosk = (struct kiosk){.orders = kiosk->orders};
}

static void place_order(struct kiosk *kiosk)
{
    int total = total_cents(kiosk);
    printf("order %d:", ++kiosk->orders);
    for (int i = 0; i < PRODUCTS; i++)
        if (kiosk->counts[i] > 0)
            printf(" %d %s,", kiosk->counts[i], menu[i].tag);
    printf(" total %d.%02d\n", total / 100, total % 100);
    (void)fflush(stdout);
    start_over(kiosk);
    kiosk->thanking = true;
}

static void tap(struct kiosk *kiosk, const char *tag)
{
    if (strcmp(tag, "order") == 0 && total_cents(kiosk) > 0)
        place_order(kiosk);
    else if (strcmp(tag, "done") == 0)
        start_over(kiosk);
    for (int i = 0; i < PRODUCTS; i++) {
        if (strcmp(tag, menu[i].tag) == 0 && kiosk->counts[i] < MOST_OF_ONE)
            kiosk->counts[i]++;
        if (strncmp(tag, "less-", 5) == 0 && strcmp(tag + 5, menu[i].tag) == 0 && kiosk->counts[i])
            kiosk->counts[i]--;
    }
}

/* Returns whether the screen must be drawn again. */
static bool handle(struct kiosk *kiosk, const rd_event *event)
{
    /* A finger that slides off its button has changed its mind. */
    const char *tag = strcmp(event->tag, event->down_tag) == 0 ? event->tag : "";
    switch (event->type) {
    case RD_EVENT_DOWN:
    case RD_EVENT_MOVE:
        if (strcmp(kiosk->pressed, tag) == 0)
            return false;
        (void)snprintf(kiosk->pressed, sizeof kiosk->pressed, "%s", tag);
        return true;
    case RD_EVENT_UP:
        if (event->tapped)
            tap(kiosk, event->tag);
        kiosk->pressed[0] = '\0';
        return true;
    case RD_EVENT_CANCEL:
    case RD_EVENT_LOST:
    case RD_EVENT_RESIZE:
    case RD_EVENT_RECONNECTED:
        kiosk->pressed[0] = '\0';
        return true;
    default:
        return false;
    }
}

int main(void)
{
    struct kiosk kiosk = {0};
    rd_screen *screen = rd_connect(NULL);
    int status = rd_subscribe(screen, NULL, RD_POINTER);
    if (status == RD_OK)
        status = draw(screen, &kiosk);

    /* Once running, it outlasts a restart of the daemon: rd_next_event reconnects. */
    for (bool running = status == RD_OK; running;) {
        int timeout_ms = kiosk.thanking ? THANKS_MS : total_cents(&kiosk) ? ABANDONED_MS : -1;
        const rd_event *event = rd_next_event(screen, timeout_ms);
        if (!event)
            start_over(&kiosk);
        if (!event || handle(&kiosk, event))
            status = draw(screen, &kiosk);
        running = status == RD_OK || status == RD_ERROR_CONNECTION;
    }
    (void)fprintf(stderr, "kiosk: %s\n", rd_error(screen));
    rd_close(screen);
    return 1;
}
