gstreamer_dep = dependency('gstreamer-video-1.0', version: '>= 1.18',
                           required: get_option('gstreamer'), include_type: 'system')
if gstreamer_dep.found()
  gstreamer_plugin = shared_module('gstrasterd', 'layout.c', 'presenter.c', 'sink.c', 'surface.c',
    dependencies: [gstreamer_dep, rasterd_dep, math_dep],
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: get_option('libdir') / 'gstreamer-1.0',
  )
endif
