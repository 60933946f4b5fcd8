#include "raster/workspace.h"

#include <sys/mman.h>

#define CELL_BYTES (WORKSPACE_CELLS * sizeof(int32_t))
#define ROW_BYTES (WORKSPACE_ROW * sizeof(uint32_t))
#define FIXED_BYTES (CELL_BYTES + ROW_BYTES + WORKSPACE_SCRATCH + sizeof(struct corner_masks))

/* Mapped pages come zeroed and cost nothing until they are touched. */
static void *map(size_t bytes, struct fault *fault)
{
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory != MAP_FAILED)
        return memory;
    fault_set(fault, FAULT_MEMORY, "out of memory for %zu bytes of working space", bytes);
    return NULL;
}

bool workspace_init(struct workspace *workspace, struct fault *fault)
{
    *workspace = (struct workspace){.cells = map(FIXED_BYTES, fault)};
    if (!workspace->cells)
        return false;
    workspace->row = (uint32_t *)workspace->cells + WORKSPACE_CELLS;
    workspace_trim(workspace);
    workspace->corners = (void *)((char *)workspace->scratch + WORKSPACE_SCRATCH);
    return true;
}

void workspace_trim(struct workspace *workspace)
{
    if (workspace->scratch_size > WORKSPACE_SCRATCH)
        munmap(workspace->scratch, workspace->scratch_size);
    workspace->scratch = workspace->row + WORKSPACE_ROW;
    workspace->scratch_size = WORKSPACE_SCRATCH;
}

void workspace_finish(struct workspace *workspace)
{
    if (!workspace->cells)
        return;
    workspace_trim(workspace);
    munmap(workspace->cells, FIXED_BYTES);
    *workspace = (struct workspace){0};
}

bool workspace_reserve(struct workspace *workspace, size_t bytes, struct fault *fault)
{
    if (bytes <= workspace->scratch_size)
        return true;
    void *scratch = map(bytes, fault);
    if (!scratch)
        return false;
    workspace_trim(workspace);
    workspace->scratch = scratch;
    workspace->scratch_size = bytes;
    return true;
}
