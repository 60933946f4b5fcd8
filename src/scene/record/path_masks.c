#include "scene/record/path_masks.h"

#include "base/hash.h"
#include "scene/internal.h"

#include <math.h>
#include <string.h>

enum {
    BUCKETS = 512,
    SIGHTINGS = 1024,
    POINTS_MAX = 4096,
    WORKING_BYTES = 1 << 20, /* for the edges and the pixels of the mask that is being made */
};

/* Everything that a path's coverage depends on. It is compared as bytes, so it has no padding. */
struct key {
    uint64_t serial;
    struct matrix matrix; /* less its whole pixels of translation */
    double width, miter_limit;
    uint16_t fill, antialias, fill_rule;
    uint8_t cap, join;
};

struct entry {
    struct entry *next;
    struct key key;
    uint64_t frame;      /* the last that drew it */
    struct point offset; /* from the whole pixels of the translation to the mask */
    struct mask mask;
    uint8_t coverage[];
};

struct path_mask_tables {
    struct entry *buckets[BUCKETS];
    /* Keys that have come once. Only a second use makes a mask, so an animation makes none. */
    struct sighting {
        uint32_t hash, frame;
    } sightings[SIGHTINGS];
};

static struct budget all_masks = {.limit = PATH_MASKS_TOTAL_BYTES, .name = "the limit on masks"};

void path_masks_init(struct path_masks *masks, const struct scene *scene,
                     const struct resources *resources)
{
    *masks = (struct path_masks){
        .scene = scene,
        .resources = resources,
        .budget = {.limit = PATH_MASKS_CLIENT_BYTES, .parent = &all_masks, .name = all_masks.name},
    };
}

static size_t entry_size(int32_t width, int32_t height)
{
    return sizeof(struct entry) + (size_t)width * height;
}

/* Frees the masks that no frame from `oldest` on has drawn. */
static void evict(struct path_masks *masks, uint64_t oldest)
{
    for (int i = 0; i < BUCKETS; i++) {
        for (struct entry **link = &masks->tables->buckets[i], *entry; (entry = *link);) {
            if (entry->frame >= oldest) {
                link = &entry->next;
                continue;
            }
            *link = entry->next;
            masks->count--;
            budget_free(&masks->budget, entry, entry_size(entry->mask.width, entry->mask.height));
        }
    }
}

void path_masks_finish(struct path_masks *masks)
{
    if (!masks->tables)
        return;
    evict(masks, UINT64_MAX);
    budget_free(&masks->budget, masks->tables, sizeof *masks->tables);
}

static bool has_room(const struct path_masks *masks, size_t bytes)
{
    return masks->count < PATH_MASKS_MAX && masks->budget.used + bytes <= masks->budget.limit &&
           all_masks.used + bytes <= all_masks.limit;
}

/* The previous frame's masks stay too. Otherwise a client that draws more than the cache holds
 * would replace each one just before it is needed again. */
static bool make_room(struct path_masks *masks, size_t bytes)
{
    uint64_t frame = masks->resources->frame;
    if (!has_room(masks, bytes) && masks->swept_in != frame) {
        masks->swept_in = frame;
        evict(masks, frame - 1);
    }
    return has_room(masks, bytes);
}

/* Draws the shape in opaque white on zeros, so that each pixel's alpha is its coverage. `box`
 * starts at (0, 0). */
static const uint32_t *rasterise(const struct scene *scene, const struct shape *shape,
                                 const struct style *style, struct box box, struct arena *arena)
{
    struct workspace *workspace = &scene->renderer->workspaces[0];
    struct fault ignored;
    struct prepared prepared;
    size_t bytes = (size_t)box_area(box) * sizeof(uint32_t);
    uint32_t *pixels = arena_alloc(arena, bytes, &ignored);
    if (!pixels || !shape_prepare(shape, style, box, arena, &prepared, &ignored) ||
        prepared.scratch > workspace->scratch_size)
        return NULL;
    struct pen pen = {
        .pixels = memset(pixels, 0, bytes),
        .stride = box.x1,
        .clip = box,
        .paint.color = 0xffffffff,
        .simd = scene->renderer->simd,
        .workspace = workspace,
    };
    shape_draw(&pen, shape, style, prepared.data);
    return pixels;
}

/* A shape's bounds allow for control points and miters, so its coverage is often much smaller. */
static struct box find_covered(const uint32_t *pixels, struct box box)
{
    struct box covered = {0};
    for (int32_t y = 0; y < box.y1; y++, pixels += box.x1) {
        struct box row = {0, y, box.x1, y + 1};
        while (row.x0 < row.x1 && !pixels[row.x0])
            row.x0++;
        while (row.x0 < row.x1 && !pixels[row.x1 - 1])
            row.x1--;
        if (!box_is_empty(row))
            covered = box_union(covered, row);
    }
    return covered;
}

static struct entry *create_entry(struct path_masks *masks, const uint32_t *pixels, struct box box)
{
    struct box covered = find_covered(pixels, box);
    int32_t width = covered.x1 - covered.x0, height = covered.y1 - covered.y0;
    struct fault ignored;
    struct entry *entry = budget_alloc(&masks->budget, entry_size(width, height), &ignored);
    if (!entry)
        return NULL;
    *entry = (struct entry){.offset = {covered.x0, covered.y0},
                            .mask = {entry->coverage, width, height}};
    uint8_t *to = entry->coverage;
    for (int32_t y = covered.y0; y < covered.y1; y++)
        for (int32_t x = covered.x0; x < covered.x1; x++)
            *to++ = (uint8_t)(pixels[y * box.x1 + x] >> 24);
    masks->count++;
    return entry;
}

/* This runs on the event loop, so between two commits it takes no longer than a light frame may. */
static struct entry *make_mask(struct path_masks *masks, const struct key *key,
                               const struct kept_path *path, struct style style)
{
    struct shape shape = {SHAPE_PATH, key->fill, .path = &path->outline};
    style.matrix = key->matrix;
    style_update(&style);
    struct box bounds = kept_path_bounds(path, shape.fill, &style);
    if (box_is_empty(bounds) || box_area(bounds) > PATH_MASK_AREA_MAX)
        return NULL;
    struct box box = box_shift(bounds, -bounds.x0, -bounds.y0);
    if (!make_room(masks, entry_size(box.x1, box.y1)))
        return NULL;
    style.matrix.x0 -= bounds.x0;
    style.matrix.y0 -= bounds.y0;
    style_update(&style);
    uint64_t cost = shape_cost(&shape, &style, box) + 2 * box_area(box);
    if (masks->spent + cost > masks->scene->threshold.heavy_cost)
        return NULL;
    masks->spent += cost;

    struct budget working = {.limit = WORKING_BYTES, .name = all_masks.name};
    struct arena arena = {.budget = &working};
    const uint32_t *pixels = rasterise(masks->scene, &shape, &style, box, &arena);
    struct entry *entry = pixels ? create_entry(masks, pixels, box) : NULL;
    arena_finish(&arena);
    if (entry) {
        entry->key = *key;
        entry->offset = (struct point){entry->offset.x + bounds.x0, entry->offset.y + bounds.y0};
    }
    return entry;
}

/* A recent sighting keeps its place, or two keys that share it would forever displace each other.
 */
static bool is_second_sighting(struct path_masks *masks, uint32_t hash)
{
    struct sighting *sighting = &masks->tables->sightings[hash % SIGHTINGS];
    uint32_t frame = (uint32_t)masks->resources->frame;
    bool second = sighting->hash == hash;
    if (second)
        sighting->hash = 0;
    else if (!sighting->hash || frame - sighting->frame > 1)
        *sighting = (struct sighting){hash, frame};
    return second;
}

static struct key key_of(const struct kept_path *path, bool fill, const struct style *style,
                         struct point whole)
{
    struct key key = {path->serial, style->matrix, .fill = fill, .antialias = style->antialias};
    key.matrix.x0 -= whole.x;
    key.matrix.y0 -= whole.y;
    if (fill) {
        key.fill_rule = style->fill_rule;
    } else {
        key.width = style->width;
        key.miter_limit = style->miter_limit;
        key.cap = style->cap;
        key.join = style->join;
    }
    return key;
}

static uint32_t hash_of(const uint64_t *words, size_t count, uint64_t secret)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++)
        hash = ((hash << 23 | hash >> 41) ^ words[i]) * secret;
    return hash_number(hash, secret);
}

static bool allocate_tables(struct path_masks *masks)
{
    struct fault ignored;
    if (has_room(masks, sizeof *masks->tables))
        masks->tables = budget_alloc(&masks->budget, sizeof *masks->tables, &ignored);
    if (masks->tables)
        memset(masks->tables, 0, sizeof *masks->tables);
    return masks->tables != NULL;
}

const struct mask *path_masks_get(struct path_masks *masks, const struct kept_path *path, bool fill,
                                  const struct style *style, struct point *at)
{
    /* Where dashes fall depends on how much of the path is off the layer. */
    if (path->outline.point_count > POINTS_MAX || (!fill && style->dash_count) ||
        (!masks->tables && !allocate_tables(masks)))
        return NULL;
    struct point whole = {(int32_t)floor(style->matrix.x0), (int32_t)floor(style->matrix.y0)};
    union {
        struct key key;
        uint64_t words[sizeof(struct key) / sizeof(uint64_t)];
    } wanted = {key_of(path, fill, style, whole)};
    uint32_t hash =
        hash_of(wanted.words, sizeof wanted / sizeof(uint64_t), masks->resources->hash_key);
    struct entry **bucket = &masks->tables->buckets[hash % BUCKETS], *entry = *bucket;
    while (entry && memcmp((const void *)&entry->key, wanted.words, sizeof wanted) != 0)
        entry = entry->next;
    if (!entry) {
        entry =
            is_second_sighting(masks, hash) ? make_mask(masks, &wanted.key, path, *style) : NULL;
        if (!entry)
            return NULL;
        entry->next = *bucket;
        *bucket = entry;
    }
    entry->frame = masks->resources->frame;
    *at = (struct point){whole.x + entry->offset.x, whole.y + entry->offset.y};
    return &entry->mask;
}
