#include "text/breaks.h"

#include "text/text_config.h"

#include <linebreak.h>
#include <pthread.h>
#if HAVE_THAI
#include <thai/thwbrk.h>
#endif

#include "text/unicode.h"
#include "util/array.h"

enum {
    AN_IDEOGRAPH = 0x4e00
};

/* The character that stands for a cluster before libunibreak. Version 1.1, which Debian 12 has,
 * aborts on the letters of a flag and on U+FFFF, and takes newer emoji for letters of a word. Lines
 * break around flags and emoji as they do around ideographs. */
static uint32_t breaks_stand_in(uint32_t code)
{
    if (code == 0xffff)
        return REPLACEMENT_CHARACTER;
    return code >= 0x1f1e6 && code_is_emoji(code) ? AN_IDEOGRAPH : code;
}

/* libunibreak sees one character for each cluster, so that all its versions keep clusters whole. */
static void breaks_by_unicode(struct breaks *breaks, const uint32_t *codes, size_t count)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, init_linebreak);
    uint32_t *firsts = breaks->scratch, *starts = firsts + count;
    char *after = (char *)(starts + count);
    size_t clusters = 0;
    for (size_t at = 0; at < count; at += cluster_length(codes + at, count - at)) {
        starts[clusters] = (uint32_t)at;
        firsts[clusters++] = breaks_stand_in(codes[at]);
    }
    set_linebreaks_utf32(firsts, clusters, NULL, after);
    for (size_t i = 1; i < clusters; i++)
        breaks->before[starts[i]] = after[i - 1] <= LINEBREAK_ALLOWBREAK;
}

#if HAVE_THAI

static bool code_is_thai(uint32_t code)
{
    return code >= 0xe01 && code <= 0xe5b;
}

/* Thai has no spaces between its words, so each stretch of it goes to the dictionary. */
static void breaks_by_dictionary(struct breaks *breaks, const uint32_t *codes, size_t count)
{
    thwchar_t *stretch = breaks->scratch;
    int *found = (int *)(stretch + count + 1);
    for (size_t start = 0, length; start < count; start += length + 1) {
        for (length = 0; start + length < count && code_is_thai(codes[start + length]); length++)
            stretch[length] = (thwchar_t)codes[start + length];
        if (length < 2)
            continue;
        if (!breaks->thai_tried)
            breaks->thai = th_brk_new(NULL);
        breaks->thai_tried = true;
        if (!breaks->thai)
            return;
        stretch[length] = 0;
        for (int i = th_brk_wc_find_breaks(breaks->thai, stretch, found, length); i-- > 0;)
            if (found[i] > 0 && (size_t)found[i] < length)
                breaks->before[start + (size_t)found[i]] = true;
    }
}

#endif

bool breaks_find(struct breaks *breaks, const uint32_t *codes, size_t count)
{
    /* Each pass needs up to two numbers and a byte for each character, and `before` comes last. */
    size_t scratch_size = 2 * sizeof(uint32_t) + 1;
    if (!array_reserve(&breaks->scratch, &breaks->capacity, count + 1, scratch_size + sizeof(bool)))
        return false;
    breaks->before = (bool *)((char *)breaks->scratch + breaks->capacity * scratch_size);
    memset(breaks->before, 0, count * sizeof(bool));
    if (count > 0)
        breaks_by_unicode(breaks, codes, count);
#if HAVE_THAI
    breaks_by_dictionary(breaks, codes, count);
#endif
    return true;
}

void breaks_finish(struct breaks *breaks)
{
    free(breaks->scratch);
#if HAVE_THAI
    if (breaks->thai)
        th_brk_delete(breaks->thai);
#endif
}
