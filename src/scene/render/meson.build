render_sources = files(
  'barrier.c', 'clip_mask.c', 'clipping.c', 'draw.c', 'marker.c', 'prepare.c', 'refill.c',
  'renderer.c', 'shadow_mask.c', 'tagging.c',
)
