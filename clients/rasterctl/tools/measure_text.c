/* The tool that prints the size of a text without drawing it. */
#include <string.h>

#include "tools.h"

static bool set_rendering(rd_screen *screen, const char *name)
{
    static const char *const names[] = {
        [RD_TEXT_SMOOTH] = "smooth", [RD_TEXT_HINTED] = "hinted", [RD_TEXT_CRISP] = "crisp"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (strcmp(name, names[i]) == 0) {
            rd_text_rendering(screen, (enum rd_text_rendering)i);
            return true;
        }
    }
    return false;
}

TOOL(tool_measure_text, "measure-text TEXT", "Print the size of a text",
     .options = "[--font] [--font-size] [--font-features] [--font-axes] [--text-language] "
                "[--text-rendering] [--width] [--json]",
     .details = "The fields are `width`, `height`, `ascent`, `descent`, `line_height` and `lines`.")
{
    const struct options *options = call->options;
    const char *rendering = options->text[OPTION_TEXT_RENDERING];
    if (rendering && !set_rendering(call->screen, rendering))
        return tool_fail(STATUS_USAGE, "--text-rendering must be smooth, hinted or crisp");
    rd_font_features(call->screen, options->text[OPTION_FONT_FEATURES]);
    rd_font_axes(call->screen, options->text[OPTION_FONT_AXES]);
    rd_text_language(call->screen, options->text[OPTION_TEXT_LANGUAGE]);
    rd_text_size size;
    rd_font(call->screen, options->text[OPTION_FONT],
            options_number(options, OPTION_FONT_SIZE, 24));
    if (rd_status(call->screen) < 0 ||
        rd_measure_text(call->screen, call->args[0].text, options_number(options, OPTION_WIDTH, 0),
                        &size) < 0)
        return tool_library_error(call->screen);
    struct record record = tool_record(call);
    record_number(&record, "width", size.width);
    record_number(&record, "height", size.height);
    record_number(&record, "ascent", size.ascent);
    record_number(&record, "descent", size.descent);
    record_number(&record, "line_height", size.line_height);
    record_number(&record, "lines", size.lines);
    record_end(&record);
    return STATUS_OK;
}
