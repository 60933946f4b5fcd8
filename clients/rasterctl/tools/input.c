/* The tools that test input handling: tag-at and inject. */
#include "tools.h"

TOOL(tool_tag_at, "tag-at X Y", "Print the tag that a touch there would report",
     .options = "[--json]", .details = "Where there is no tag, it prints an empty line.")
{
    const char *layer;
    const char *tag = rd_tag_at(call->screen, call->args[0].whole, call->args[1].whole, &layer);
    if (!tag)
        return tool_library_error(call->screen);
    struct record record = tool_record(call);
    if (record.json) {
        record_text(&record, "tag", tag);
        record_text(&record, "layer", layer);
    } else {
        record_put_plain(stdout, tag);
    }
    record_end(&record);
    return STATUS_OK;
}

static int touch(const struct call *call, enum rd_event_type type)
{
    int finger = (int)options_number(call->options, OPTION_FINGER, 0);
    int x = call->count > 1 ? call->args[1].whole : 0;
    int y = call->count > 1 ? call->args[2].whole : 0;
    return tool_status(call, rd_inject_touch(call->screen, type, x, y, finger));
}

TOOL(inject_tap, "inject tap X Y", "Touch and lift", .options = "[--finger]")
{
    if (!call->options->text[OPTION_FINGER])
        return tool_status(call,
                           rd_inject_tap(call->screen, call->args[1].whole, call->args[2].whole));
    int status = touch(call, RD_EVENT_DOWN);
    return status == STATUS_OK ? touch(call, RD_EVENT_UP) : status;
}

TOOL(inject_touch, "inject down|move|up X Y", "One step of a touch", .options = "[--finger]",
     .details = "`--finger`, from 0 to 15, tells fingers apart.")
{
    static const enum rd_event_type types[] = {RD_EVENT_DOWN, RD_EVENT_MOVE, RD_EVENT_UP};
    return touch(call, types[call->args[0].whole]);
}

TOOL(inject_cancel, "inject cancel [X Y]", "End a touch without lifting it",
     .options = "[--finger]")
{
    return touch(call, RD_EVENT_CANCEL);
}

TOOL(inject_wheel, "inject wheel X Y DX DY", "Turn a wheel by notches, rightwards and downwards")
{
    const union value *args = call->args;
    return tool_status(call, rd_inject_wheel(call->screen, args[1].whole, args[2].whole,
                                             args[3].whole, args[4].whole));
}

TOOL(inject_key, "inject key KEY [down|up]", "Press and release a key such as a, Return or ctrl+c",
     .details = "With `down` the key is only pressed, and with `up` only released.")
{
    const char *key = call->args[1].text;
    return tool_status(call, call->count > 2
                                 ? rd_inject_key_state(call->screen, key, call->args[2].whole == 0)
                                 : rd_inject_key(call->screen, key));
}

TOOL(inject_text, "inject text TEXT", "Type a text",
     .details = "The keys arrive as they would from a barcode scanner.")
{
    return tool_status(call, rd_inject_text(call->screen, call->args[1].text));
}
