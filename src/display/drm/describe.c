#include "display/drm/choose.h"
#include "display/nodes.h"

/* Prints an indented list, and wraps long lines between its items. */
static void print_list(FILE *out, const char *label, const char *list)
{
    enum {
        BREAK_COLUMN = 66
    };
    int indent = fprintf(out, "    %-9s", label), column = indent;
    for (const char *c = list; *c; c++) {
        if (*c == ' ' && column > BREAK_COLUMN)
            column = fprintf(out, "\n%*s", indent, "");
        else
            column += fprintf(out, "%c", *c);
    }
    (void)fputc('\n', out);
}

static void describe_connector(FILE *out, struct kms *kms, struct kms_connector *connector)
{
    (void)fprintf(out, "  %s: %s", connector->name,
                  connector->connection == DRM_MODE_CONNECTED      ? "connected"
                  : connector->connection == DRM_MODE_DISCONNECTED ? "no monitor"
                                                                   : "cannot tell if connected");
    if (connector->rotate)
        (void)fprintf(out, ", mounted for rotation %d", connector->rotate);
    (void)fputc('\n', out);
    if (connector->mode_count == 0)
        return;

    struct search search = {.config = &(struct display_config){0}};
    char modes[KMS_MODES_MAX * 20] = "", names[100] = "";
    choose_modes(connector, &search);
    choose_list_modes(connector, modes, sizeof modes);
    print_list(out, "modes:", modes);

    struct kms_plane plane;
    uint32_t crtcs[KMS_CRTCS_MAX];
    if (kms_list_crtcs(kms, connector->id, crtcs) == 0 ||
        !kms_route(kms, connector->id, crtcs[0], &plane) || plane.format_count == 0)
        return;
    const struct format *order[FORMAT_COUNT];
    for (int i = 0, count = choose_formats(&plane, connector, &search, order); i < count; i++)
        comma_list_append(names, sizeof names, "%s", order[i]->name);
    print_list(out, "formats:", names);
}

void drm_describe(FILE *out, const char *path)
{
    struct kms_card card;
    struct kms *kms = kms_open(path, false, &card);
    if (!kms) {
        struct search search = {0};
        search_fail_to_open(&search, path);
        (void)fprintf(out, "%s\n", search.reason.text);
        return;
    }
    (void)fprintf(out, "%s: DRM, %s, %s%s%s\n", path, card.driver,
                  card.connector_count == 0 ? "renders only"
                  : card.atomic             ? "atomic"
                                            : "legacy",
                  choose_is_firmware(&card) ? ", from the firmware" : "",
                  card.master || card.connector_count == 0 ? "" : ", in use by another process");
    nodes_describe_links(out, path);
    for (int i = 0; i < card.connector_count; i++) {
        struct kms_connector connector;
        if (kms_read_connector(kms, i, card.master, &connector))
            describe_connector(out, kms, &connector);
    }
    kms_close(kms);
}
