#include "display/box_list.h"

/* Each tile starts at most one box. */
size_t box_list_bytes(struct box screen)
{
    return damage_tiles_in(screen.x1) *
           (sizeof(int32_t) + damage_tiles_in(screen.y1) * sizeof(struct box));
}

void box_list_init(struct box_list *list, struct box screen, void *memory)
{
    *list = (struct box_list){.newest = memory};
    list->boxes = (struct box *)(list->newest + damage_tiles_in(screen.x1));
}

static void append(struct box_list *list, struct box box)
{
    list->area += box_area(box);
    list->bounds = box_union(list->bounds, box);
    int32_t *newest = &list->newest[box.x0 / DAMAGE_TILE];
    struct box *above = &list->boxes[*newest];
    if (*newest < list->count && above->y1 == box.y0 && above->x0 == box.x0 &&
        above->x1 == box.x1) {
        above->y1 = box.y1;
        return;
    }
    *newest = list->count++;
    list->boxes[*newest] = box;
}

void box_list_fill(struct box_list *list, const struct damage *damage)
{
    *list = (struct box_list){.boxes = list->boxes, .newest = list->newest};
    for (int32_t row = damage->top; row < damage->bottom; row++) {
        struct box box;
        for (struct damage_walk walk = damage_walk_row(damage, row); damage_next_box(&walk, &box);)
            append(list, box);
    }
}

void box_list_join_all(struct box_list *list)
{
    list->count = 1;
    list->boxes[0] = list->bounds;
    list->area = box_area(list->bounds);
}
