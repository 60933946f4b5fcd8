/* The decoder, the dispatch and everything behind them. */
#include "fuzz.h"
#include "serve.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    serve_conversation(data, size);
    return 0;
}
