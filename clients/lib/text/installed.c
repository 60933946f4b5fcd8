#include "text/installed.h"

#include <stdbool.h>
#include <stddef.h>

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

/* FcInitLoadConfigAndFonts would do this, but it prints to stderr when there is no config file. */
FcConfig *installed_load(void)
{
    FcConfig *config = FcConfigCreate();
    if (!config)
        return NULL;
    FcChar8 *file = FcConfigFilename(NULL);
    if (file) {
        FcConfigParseAndLoad(config, file, FcFalse);
        FcStrFree(file);
    }
    FcConfigBuildFonts(config);
    if (!file)
        FcConfigAppFontAddDir(config, (const FcChar8 *)"/usr/share/fonts");
    if (installed_leave_caches(FcConfigGetFonts(config, FcSetSystem)) &&
        installed_leave_caches(FcConfigGetFonts(config, FcSetApplication)))
        return config;
    FcConfigDestroy(config);
    return NULL;
}
