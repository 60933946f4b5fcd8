/* The tool that prints the size of a text without drawing it. */
#include "tools.h"

TOOL(tool_measure_text, "measure-text TEXT", "Print the size of a text",
     .options = "[--font] [--font-size] [--width] [--json]",
     .details = "The fields are `width`, `height`, `ascent`, `descent`, `line_height` and `lines`.")
{
    const struct options *options = call->options;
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
