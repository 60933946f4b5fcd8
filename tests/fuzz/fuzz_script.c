/* Scripts: encodings, words and the arguments of every command. With no screen, no file that a
 * script names is opened. */
#include "fuzz.h"
#include "script.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct problem problem = {0};
    if (!script_run_memory(NULL, data, size, &problem))
        REQUIRE(problem.line > 0 && problem.text[0]);
    return 0;
}
