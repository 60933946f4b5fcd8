render_sources = files('draw.c', 'marker.c', 'prepare.c', 'refill.c', 'renderer.c', 'tagging.c')
