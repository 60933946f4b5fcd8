#include "scene/record/resource.h"

#include "base/hash.h"
#include "raster/shape_bounds.h"
#include "raster/smooth/vec.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>

enum {
    /* The kernel allows a process about 65,000 mappings. With this charge for each, a client
     * reaches its memory limit first. */
    MAPPING_CHARGE = 64 * 1024,
    /* The most that is copied on the event loop. A 1920x1080 image fits. */
    COPY_MAX = 8 * 1024 * 1024,
    TMPFS = 0x01021994,
};

static uint64_t key_of(enum resource_kind kind, uint32_t id)
{
    return (uint64_t)kind << 32 | id;
}

/* Where the resource is linked, or the end of its bucket. There must be buckets. */
static struct resource **link_of(const struct resources *resources, uint64_t key)
{
    size_t bucket = hash_number(key, resources->hash_key) & (resources->bucket_count - 1);
    struct resource **link = &resources->buckets[bucket];
    while (*link && (*link)->key != key)
        link = &(*link)->next;
    return link;
}

static struct resource *find(const struct resources *resources, enum resource_kind kind,
                             uint32_t id, struct fault *fault)
{
    static const char *const names[] = {
        [RESOURCE_IMAGE] = "image", [RESOURCE_MASK] = "mask", [RESOURCE_PATH] = "path"};
    struct resource *resource = resources->count ? *link_of(resources, key_of(kind, id)) : NULL;
    if (!resource)
        fault_set(fault, FAULT_NOT_FOUND, "there is no %s %u", names[kind], id);
    return resource;
}

static void destroy_list(struct resources *resources, struct resource *resource)
{
    for (struct resource *next; resource; resource = next) {
        next = resource->next;
        if (resource->mapped) {
            munmap((void *)resource->image.pixels, resource->mapped);
            budget_give(resources->budget, resource->pinned);
        }
        budget_free(resources->budget, resource, sizeof *resource + resource->size);
    }
}

static void free_buckets(struct resources *resources)
{
    budget_free(resources->budget, resources->buckets, resources->bucket_count * sizeof(void *));
}

static bool grow(struct resources *resources, struct fault *fault)
{
    struct resources old = *resources;
    size_t count = old.bucket_count ? old.bucket_count * 2 : 64;
    struct resource **buckets = budget_alloc(old.budget, count * sizeof(void *), fault);
    if (!buckets)
        return false;
    resources->buckets = memset(buckets, 0, count * sizeof(void *));
    resources->bucket_count = count;
    for (size_t i = 0; i < old.bucket_count; i++) {
        for (struct resource *resource = old.buckets[i], *next; resource; resource = next) {
            next = resource->next;
            resource->next = NULL;
            *link_of(resources, resource->key) = resource;
        }
    }
    free_buckets(&old);
    return true;
}

/* calloc clears pages lazily, so a large image costs no time until it is written. */
static struct resource *allocate(struct resources *resources, size_t size, struct fault *fault)
{
    if (resources->count == resources->bucket_count && !grow(resources, fault))
        return NULL;
    if (!budget_take(resources->budget, sizeof(struct resource) + size, fault))
        return NULL;
    struct resource *resource = calloc(1, sizeof *resource + size);
    if (!resource) {
        budget_give(resources->budget, sizeof *resource + size);
        fault_set(fault, FAULT_MEMORY, "out of memory for %zu bytes", size);
        return NULL;
    }
    resource->size = size;
    resource->frame = resources->frame - 1;
    return resource;
}

static void insert(struct resources *resources, enum resource_kind kind, uint32_t id,
                   struct resource *resource)
{
    resources_remove(resources, kind, id);
    resource->key = key_of(kind, id);
    *link_of(resources, resource->key) = resource;
    resources->count++;
}

void resources_remove(struct resources *resources, enum resource_kind kind, uint32_t id)
{
    if (resources->count == 0)
        return;
    struct resource **link = link_of(resources, key_of(kind, id)), *resource = *link;
    if (!resource)
        return;
    *link = resource->next;
    resources->count--;
    if (resource->frame == resources->frame) {
        resource->next = resources->retired;
        resources->retired = resource;
    } else {
        resource->next = NULL;
        destroy_list(resources, resource);
    }
}

const struct resource *resources_use(struct resources *resources, enum resource_kind kind,
                                     uint32_t id, struct fault *fault)
{
    struct resource *resource = find(resources, kind, id, fault);
    if (resource)
        resource->frame = resources->frame;
    return resource;
}

void resources_end_frame(struct resources *resources)
{
    destroy_list(resources, resources->retired);
    resources->retired = NULL;
    resources->frame++;
}

void resources_finish(struct resources *resources)
{
    resources_end_frame(resources);
    for (size_t i = 0; i < resources->bucket_count; i++)
        destroy_list(resources, resources->buckets[i]);
    free_buckets(resources);
}

static size_t row_bytes(int32_t width, enum image_format format)
{
    return (size_t)width * texel_size(format);
}

static struct resource *allocate_image(struct resources *resources, struct image image,
                                       struct fault *fault)
{
    struct resource *resource = allocate(resources, image.stride * image.height, fault);
    if (resource) {
        resource->image = image;
        resource->image.pixels = resource->bytes;
    }
    return resource;
}

static bool check_size(int32_t width, int32_t height, struct fault *fault)
{
    return (width > 0 && height > 0) ||
           fault_set(fault, FAULT_INVALID, "an image of %dx%d has no pixels", width, height);
}

bool resources_create_image(struct resources *resources, uint32_t id, int32_t width, int32_t height,
                            enum image_format format, struct fault *fault)
{
    if (!check_size(width, height, fault))
        return false;
    struct image image = {NULL, row_bytes(width, format), width, height, format};
    resources_remove(resources, RESOURCE_IMAGE, id);
    struct resource *resource = allocate_image(resources, image, fault);
    if (resource)
        insert(resources, RESOURCE_IMAGE, id, resource);
    return resource != NULL;
}

bool resources_write_image(struct resources *resources, uint32_t id, int32_t y,
                           const uint8_t *bytes, size_t size, struct fault *fault)
{
    struct resource *resource = find(resources, RESOURCE_IMAGE, id, fault);
    if (!resource)
        return false;
    struct image image = resource->image;
    if (resource->mapped)
        return fault_set(fault, FAULT_INVALID, "image %u is shared: write to its file", id);
    if (size % image.stride != 0)
        return fault_set(fault, FAULT_INVALID, "%zu bytes are not whole rows of %zu bytes", size,
                         image.stride);
    if (y < 0 || y > image.height || size / image.stride > (size_t)(image.height - y))
        return fault_set(fault, FAULT_INVALID,
                         "%zu rows from row %d do not fit an image of %d rows", size / image.stride,
                         y, image.height);
    if (size == 0)
        return true;
    if (resource->frame == resources->frame) {
        /* What this frame has drawn so far must keep the old pixels. */
        bool partial = size < resource->size;
        if (partial && resource->size > COPY_MAX)
            return fault_set(fault, FAULT_LIMIT,
                             "image %u is over %d MiB and this frame has drawn it: "
                             "commit first, or create it again",
                             id, COPY_MAX >> 20);
        resource = allocate_image(resources, image, fault);
        if (!resource)
            return false;
        if (partial)
            memcpy(resource->bytes, image.pixels, resource->size);
        insert(resources, RESOURCE_IMAGE, id, resource);
    }
    memcpy(resource->bytes + y * image.stride, bytes, size);
    return true;
}

/* Reading a mapping raises SIGBUS past the end of its file, or where a huge page cannot be had. */
static bool check_file(int fd, uint64_t size, uint64_t *file_bytes, struct fault *fault)
{
    int seals = fcntl(fd, F_GET_SEALS);
    struct statfs system;
    struct stat status;
    if (seals < 0 || fstatfs(fd, &system) != 0 || fstat(fd, &status) != 0)
        return fault_set(fault, FAULT_INVALID, "a shared image's file must be a memfd");
    if (system.f_type != TMPFS)
        return fault_set(fault, FAULT_INVALID, "a shared image's memfd must not be hugetlb");
    if (!(seals & F_SEAL_SHRINK) || !(seals & F_SEAL_GROW))
        return fault_set(
            fault, FAULT_INVALID,
            "a shared image's memfd must be sealed with F_SEAL_SHRINK and F_SEAL_GROW");
    if ((uint64_t)status.st_size < size)
        return fault_set(fault, FAULT_INVALID,
                         "a shared image's memfd is too small: it has %lld bytes and needs %llu",
                         (long long)status.st_size, (unsigned long long)size);
    /* fallocate can have given it pages past its end. */
    uint64_t length = status.st_size, allocated = (uint64_t)status.st_blocks * 512;
    *file_bytes = allocated > length ? allocated : length;
    return true;
}

static bool map_image(struct resources *resources, struct resource *resource, int fd, uint64_t size,
                      uint64_t file_bytes, struct fault *fault)
{
    if (file_bytes > SIZE_MAX / 2)
        return fault_set(fault, FAULT_LIMIT, "a shared image is too large to map");
    if (!budget_take(resources->budget, file_bytes + MAPPING_CHARGE, fault))
        return false;
    /* The mapping is private because older kernels refuse to share a memfd that is sealed against
     * writing. The daemon never writes, so no page is copied and the client's changes still show.
     */
    void *pixels = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    if (pixels == MAP_FAILED) {
        budget_give(resources->budget, file_bytes + MAPPING_CHARGE);
        return fault_set(fault, errno == ENOMEM ? FAULT_MEMORY : FAULT_SYSTEM,
                         "cannot map a shared image: %s", strerror(errno));
    }
    resource->image.pixels = pixels;
    resource->mapped = size;
    resource->pinned = file_bytes + MAPPING_CHARGE;
    return true;
}

bool resources_share_image(struct resources *resources, uint32_t id, const struct image *layout,
                           int fd, struct fault *fault)
{
    if (!check_size(layout->width, layout->height, fault))
        return false;
    size_t row = row_bytes(layout->width, layout->format);
    if (layout->stride < row || layout->stride > INT32_MAX)
        return fault_set(fault, FAULT_INVALID, "a stride of %zu does not suit rows of %zu bytes",
                         layout->stride, row);
    if (texel_size(layout->format) == 4 && layout->stride % 4 != 0)
        return fault_set(fault, FAULT_INVALID, "a stride of %zu is not a multiple of 4",
                         layout->stride);
    uint64_t size = (uint64_t)layout->stride * (layout->height - 1) + row, file_bytes = 0;
    if (!check_file(fd, size, &file_bytes, fault))
        return false;
    resources_remove(resources, RESOURCE_IMAGE, id);
    struct resource *resource = allocate(resources, 0, fault);
    if (!resource)
        return false;
    resource->image = *layout;
    if (!map_image(resources, resource, fd, size, file_bytes, fault)) {
        destroy_list(resources, resource);
        return false;
    }
    insert(resources, RESOURCE_IMAGE, id, resource);
    return true;
}

bool resources_create_mask(struct resources *resources, uint32_t id, const struct mask *mask,
                           struct fault *fault)
{
    resources_remove(resources, RESOURCE_MASK, id);
    struct resource *resource = allocate(resources, (size_t)mask->width * mask->height, fault);
    if (!resource)
        return false;
    if (resource->size)
        memcpy(resource->bytes, mask->coverage, resource->size);
    resource->mask = (struct mask){resource->bytes, mask->width, mask->height};
    insert(resources, RESOURCE_MASK, id, resource);
    return true;
}

static void find_corners(const struct path *path, struct vec corners[2])
{
    struct vec first = path->point_count ? path->points[0] : (struct vec){0, 0};
    struct extent extent = {first, first};
    for (uint32_t i = 1; i < path->point_count; i++)
        extent = extent_with(extent, path->points[i]);
    corners[0] = extent.low;
    corners[1] = extent.high;
}

struct box kept_path_bounds(const struct kept_path *path, bool fill, const struct style *style)
{
    struct shape shape = {SHAPE_PATH, fill, .path = &path->outline};
    return bounds_from_hull(&shape, style, path->corners, path->outline.point_count ? 2 : 0);
}

bool resources_create_path(struct resources *resources, uint32_t id, const struct path *path,
                           struct fault *fault)
{
    size_t point_bytes = path->point_count * sizeof *path->points;
    resources_remove(resources, RESOURCE_PATH, id);
    struct resource *resource = allocate(resources, point_bytes + path->verb_count, fault);
    if (!resource)
        return false;
    resource->path = (struct kept_path){*path, .serial = ++resources->last_path_serial};
    find_corners(path, resource->path.corners);
    resource->path.outline.points = memcpy(resource->bytes, path->points, point_bytes);
    resource->path.outline.verbs =
        memcpy(resource->bytes + point_bytes, path->verbs, path->verb_count);
    insert(resources, RESOURCE_PATH, id, resource);
    return true;
}
