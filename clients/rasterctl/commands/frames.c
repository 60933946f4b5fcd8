/* Script commands that end a frame or wait between frames. */
#include "script.h"

SCRIPT_COMMAND(do_commit, "commit", "Show the frame so far, whole. The end of a script does so too")
{
    script_commit(call->script);
}

SCRIPT_COMMAND(do_discard, "discard", "Drop the frame so far. The state stays as it is")
{
    script_discard(call->script);
}

SCRIPT_COMMAND(do_sleep, "sleep SECONDS", "Wait. It does not commit", .outside_frame = true,
               .details = "With `render`, or a daemon that has `--manual-clock`, it advances the "
                          "clock and takes no time.")
{
    if (call->args[0].real < 0)
        script_fail(call->script, "sleep: SECONDS must not be negative");
    else if (!call->script->skip_sleep && rd_sleep(call->screen, call->args[0].real) < 0)
        script_fail(call->script, rd_error(call->screen));
}
