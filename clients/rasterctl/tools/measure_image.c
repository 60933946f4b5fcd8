/* The tool that prints what an image file holds without drawing it. */
#include <string.h>

#include "image_input.h"
#include "tools.h"

static void record_delays(struct record *record, const rd_image_info *info)
{
    record_name(record, "delays");
    fputs(record->json ? "[" : "", record->out);
    for (int i = 0; i < info->frames; i++)
        fprintf(record->out, "%s%.10g", i == 0 ? "" : record->json ? ", " : " ", info->delays[i]);
    fputs(record->json ? "]" : "", record->out);
}

TOOL(tool_measure_image, "measure-image FILE",
     "Print the size of an image, or for - standard input", .options = "[--json]",
     .details = "The fields are `width` and `height`, as the image is drawn, `format`, `frames`, "
                "`plays`, which is 0 for an animation without end, and `delays`, in seconds. It "
                "works with no daemon.")
{
    const char *file = call->args[0].text, *cause;
    if (strcmp(file, "-") == 0 && !(file = image_input_path(&cause)))
        return tool_fail(STATUS_FAILED, "%s", cause);
    const rd_image_info *info = rd_measure_image(call->screen, file);
    if (!info)
        return tool_library_error(call->screen);
    struct record record = tool_record(call);
    record_number(&record, "width", info->width);
    record_number(&record, "height", info->height);
    record_text(&record, "format", info->format);
    record_number(&record, "frames", info->frames);
    record_number(&record, "plays", info->plays);
    record_delays(&record, info);
    record_end(&record);
    return STATUS_OK;
}
