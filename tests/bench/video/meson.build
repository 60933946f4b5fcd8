if gstreamer_dep.found()
  executable('video', 'video.c', 'framebuffer.c', '../daemon/trial.c',
    c_args: [bench_daemon_args, '-DBENCH_PLUGIN="@0@"'.format(gstreamer_plugin.full_path())],
    dependencies: [base_headers_dep, gstreamer_dep, rasterd_dep],
    export_dynamic: true, # so that fbdevsink calls the ioctl in framebuffer.c
    link_depends: [rasterd_exe, gstreamer_plugin],
  )
endif
