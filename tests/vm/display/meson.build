executable('display-probe', 'probe.c')
executable('display-fbdev-tests', 'test_fbdev.c', dependencies: [unit_dep, display_dep])
executable('display-watch', 'watch.c', dependencies: rasterd_dep)
if drm_dep.found()
  executable('display-cursor', 'cursor.c', dependencies: drm_dep)
endif
