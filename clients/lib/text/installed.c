#include "text/installed.h"

#include <stdbool.h>
#include <stdlib.h>

/* FcPatternDuplicate copies every value but the set of characters, which it shares. */
static FcPattern *pattern_copy_whole(const FcPattern *pattern)
{
    FcPattern *copy = FcPatternDuplicate(pattern);
    FcCharSet *shared;
    if (!copy || FcPatternGetCharSet(pattern, FC_CHARSET, 0, &shared) != FcResultMatch)
        return copy;
    FcCharSet *own = FcCharSetCreate();
    bool copied = own && FcCharSetMerge(own, shared, NULL) && FcPatternDel(copy, FC_CHARSET) &&
                  FcPatternAddCharSet(copy, FC_CHARSET, own);
    if (own)
        FcCharSetDestroy(own);
    if (copied)
        return copy;
    FcPatternDestroy(copy);
    return NULL;
}

/* fontconfig's patterns lie in its cache files, which it maps. If one of those were cut short or
 * copied over, the next search would raise SIGBUS. So each pattern is swapped for a copy, and
 * fontconfig unmaps a file when its last pattern goes. */
static bool installed_leave_caches(FcFontSet *faces)
{
    for (int i = 0; faces && i < faces->nfont; i++) {
        FcPattern *copy = pattern_copy_whole(faces->fonts[i]);
        if (!copy)
            return false;
        FcPatternDestroy(faces->fonts[i]);
        faces->fonts[i] = copy;
    }
    return true;
}

static bool list_is_empty(FcStrList *list)
{
    bool empty = !list || !FcStrListNext(list);
    if (list)
        FcStrListDone(list);
    return empty;
}

/* FcInitLoadConfig would do this, but it prints to stderr when there is no config file. Every call
 * to fontconfig is given the result, because a call without one loads a second, default one. */
static FcConfig *installed_read_config(void)
{
    static const char folders[] = "<fontconfig><dir>/usr/share/fonts</dir></fontconfig>";
    static const char caches[] = "<fontconfig><cachedir>/var/cache/fontconfig</cachedir>"
                                 "<cachedir prefix='xdg'>fontconfig</cachedir></fontconfig>";
    /* Only that call reads this variable, with which the user asks fontconfig to print. */
    if (getenv("FC_DEBUG"))
        return FcInitLoadConfig();
    FcConfig *config = FcConfigCreate();
    if (!config)
        return NULL;
    FcConfigParseAndLoad(config, NULL, FcFalse);
    if (list_is_empty(FcConfigGetConfigFiles(config)))
        FcConfigParseAndLoadFromMemory(config, (const FcChar8 *)folders, FcFalse);
    if (list_is_empty(FcConfigGetCacheDirs(config)))
        FcConfigParseAndLoadFromMemory(config, (const FcChar8 *)caches, FcFalse);
    return config;
}

FcConfig *installed_load(void)
{
    FcConfig *config = installed_read_config();
    if (!config)
        return NULL;
    FcConfigBuildFonts(config);
    if (installed_leave_caches(FcConfigGetFonts(config, FcSetSystem)))
        return config;
    FcConfigDestroy(config);
    return NULL;
}
