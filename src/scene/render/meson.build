render_sources = files('draw.c', 'prepare.c', 'renderer.c', 'tagging.c')
