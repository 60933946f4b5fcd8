#include "image/color_profile.h"

#include <lcms2.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct color_transform {
    /* A context of our own keeps errors away from a handler that the program has installed. */
    cmsContext context;
    cmsHTRANSFORM lcms;
    bool is_grey;
    uint8_t greys[256][3]; /* the result for each grey level */
};

static cmsHPROFILE color_open_icc(cmsContext context, const struct color_profile *profile)
{
    if (!profile->icc || profile->icc_size > UINT32_MAX)
        return NULL;
    return cmsOpenProfileFromMemTHR(context, profile->icc, (cmsUInt32Number)profile->icc_size);
}

static cmsCIExyY color_point(struct chromaticity given, double srgb_x, double srgb_y)
{
    return given.y > 0 ? (cmsCIExyY){given.x, given.y, 1} : (cmsCIExyY){srgb_x, srgb_y, 1};
}

/* Makes a profile from the gamma and the chromaticities. */
static cmsHPROFILE color_open_described(cmsContext context, const struct color_profile *profile)
{
    static const double srgb_curve[] = {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
    /* Programs write a gamma of 2.2 when they mean sRGB. */
    bool has_gamma = profile->gamma > 0 && fabs(profile->gamma - 2.2) > 0.05;
    if (!has_gamma && !(profile->white.y > 0))
        return NULL;
    cmsToneCurve *curve = has_gamma ? cmsBuildGamma(context, profile->gamma)
                                    : cmsBuildParametricToneCurve(context, 4, srgb_curve);
    if (!curve)
        return NULL;
    cmsCIExyY white = color_point(profile->white, 0.3127, 0.3290);
    cmsCIExyYTRIPLE primaries = {color_point(profile->red, 0.64, 0.33),
                                 color_point(profile->green, 0.30, 0.60),
                                 color_point(profile->blue, 0.15, 0.06)};
    cmsHPROFILE opened = cmsCreateRGBProfileTHR(context, &white, &primaries,
                                                (cmsToneCurve *[]){curve, curve, curve});
    cmsFreeToneCurve(curve);
    return opened;
}

/* Closes `from`, which may be NULL. LittleCMS refuses a profile that does not suit the pixels. */
static bool color_link(struct color_transform *transform, cmsHPROFILE from, enum color_model model)
{
    if (!from)
        return false;
    transform->is_grey = model == COLOR_GREY && cmsGetColorSpace(from) == cmsSigGrayData;
    cmsUInt32Number input = transform->is_grey    ? TYPE_GRAY_8
                            : model == COLOR_CMYK ? TYPE_CMYK_8
                                                  : TYPE_BGRA_8;
    cmsHPROFILE srgb = cmsCreate_sRGBProfileTHR(transform->context);
    if (srgb) {
        /* The table for greys is made once, so it can take the slower and more precise route. */
        transform->lcms = cmsCreateTransformTHR(
            transform->context, from, input, srgb, transform->is_grey ? TYPE_BGR_8 : TYPE_BGRA_8,
            INTENT_PERCEPTUAL, transform->is_grey ? cmsFLAGS_NOOPTIMIZE : 0);
        cmsCloseProfile(srgb);
    }
    cmsCloseProfile(from);
    for (int level = 0; transform->lcms && transform->is_grey && level < 256; level++)
        cmsDoTransform(transform->lcms, &(uint8_t){(uint8_t)level}, transform->greys[level], 1);
    return transform->lcms != NULL;
}

/* Many files carry a copy of the sRGB profile. Converting those would cost time, and only add
 * rounding errors. This tries every grey and a grid of colours. */
static bool color_changes_nothing(const struct color_transform *transform)
{
    static const uint8_t grid[] = {0, 16, 48, 96, 144, 192, 224, 255};
    for (int i = 0; i < 256 + (transform->is_grey ? 0 : 512); i++) {
        uint8_t before[4], after[4];
        for (int channel = 0; channel < 4; channel++)
            before[channel] = after[channel] =
                i < 256 ? (uint8_t)i : grid[(i - 256) >> 3 * channel & 7];
        color_transform_apply(transform, after, 1);
        for (int channel = 0; channel < 3; channel++)
            if (abs(after[channel] - before[channel]) > 1)
                return false;
    }
    return true;
}

struct color_transform *color_transform_create(const struct color_profile *profile)
{
    if (!profile->icc && !(profile->gamma > 0) && !(profile->white.y > 0))
        return NULL;
    struct color_transform *transform = calloc(1, sizeof *transform);
    if (!transform)
        return NULL;
    cmsContext context = transform->context = cmsCreateContext(NULL, NULL);
    if (context &&
        (color_link(transform, color_open_icc(context, profile), profile->model) ||
         color_link(transform, color_open_described(context, profile), profile->model)) &&
        !color_changes_nothing(transform))
        return transform;
    color_transform_destroy(transform);
    return NULL;
}

void color_transform_apply(const struct color_transform *transform, uint8_t *pixels, size_t count)
{
    if (!transform->is_grey) {
        cmsDoTransform(transform->lcms, pixels, pixels, (cmsUInt32Number)count);
        return;
    }
    for (; count > 0; count--, pixels += 4)
        memcpy(pixels, transform->greys[pixels[0]], 3);
}

void color_transform_destroy(struct color_transform *transform)
{
    if (!transform)
        return;
    if (transform->lcms)
        cmsDeleteTransform(transform->lcms);
    if (transform->context)
        cmsDeleteContext(transform->context);
    free(transform);
}
