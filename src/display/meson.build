convert_tiers = []
foreach tier, flags : simd_flags
  convert_tiers += static_library('convert_' + tier, 'convert/pack_@0@.c'.format(tier),
    c_args: flags,
    dependencies: base_headers_dep,
  )
endforeach
convert_lib = static_library('convert',
  'convert/convert.c', 'convert/format.c', 'convert/pack_portable.c',
  link_with: convert_tiers,
  dependencies: base_dep,
)
convert_dep = declare_dependency(link_with: convert_lib, dependencies: base_dep)

drm_dep = dependency('libdrm', version: '>= 2.4.101', required: get_option('drm'),
  include_type: 'system',
)
display_sources = files(
  'backlight.c', 'box_list.c', 'clips.c', 'config.c', 'console.c', 'display.c', 'fbcon.c',
  'flusher.c', 'head.c', 'hotplug.c', 'list.c', 'nodes.c', 'output.c', 'output_manager.c',
  'presenter.c', 'repaint.c', 'resume.c', 'search.c', 'session.c', 'shadow.c', 'viewport.c',
  'virtual.c',
  'fbdev/fbdev.c', 'fbdev/layout.c', 'fbdev/mapping.c',
)
if drm_dep.found()
  display_sources += files(
    'drm/card.c', 'drm/choose.c', 'drm/describe.c', 'drm/kms_card.c', 'drm/kms_color.c',
    'drm/kms_commit.c',
  )
endif
display_lib = static_library('display', display_sources,
  c_args: [
    '-DHAVE_DRM=@0@'.format(drm_dep.found().to_int()),
    '-DHAVE_UDEV=@0@'.format(udev_dep.found().to_int()),
  ],
  dependencies: [convert_dep, drm_dep, udev_dep, threads_dep],
)
display_dep = declare_dependency(link_with: display_lib,
  dependencies: [convert_dep, math_dep, threads_dep],
)
