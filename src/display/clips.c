#include "display/clips.h"

enum {
    FIRST_WASTE = 256, /* pixels */
    NEIGHBOURS = 4,    /* a box may join any of this many boxes before it in the list */
};

/* Joins boxes where that takes in no more than `waste` other pixels, but only until they fit. */
static void join_neighbours(struct box_list *list, int64_t waste)
{
    struct box *boxes = list->boxes;
    int32_t kept = 0;
    for (int32_t i = 0; i < list->count; i++) {
        int32_t first = kept + list->count - i > CLIPS_MAX ? max32(kept - NEIGHBOURS, 0) : kept;
        int32_t other = kept - 1;
        while (other >= first && box_area(box_union(boxes[other], boxes[i])) >
                                     box_area(boxes[other]) + box_area(boxes[i]) + waste)
            other--;
        if (other >= first)
            boxes[other] = box_union(boxes[other], boxes[i]);
        else
            boxes[kept++] = boxes[i];
    }
    list->count = kept;
}

int64_t clips_from_list(struct clips *clips, struct box_list *list,
                        const struct conversion *conversion)
{
    for (int64_t waste = FIRST_WASTE; list->count > CLIPS_MAX; waste *= 4)
        join_neighbours(list, waste);
    list->area = 0;
    for (int32_t i = 0; i < list->count; i++)
        list->area += box_area(list->boxes[i]);
    if (list->area >= box_area(list->bounds))
        box_list_join_all(list);
    clips->count = list->count;
    for (int32_t i = 0; i < list->count; i++)
        clips->boxes[i] = convert_to_panel(conversion, list->boxes[i]);
    return list->area;
}
