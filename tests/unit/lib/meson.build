lib_test_deps = [unit_dep, rasterd_core_dep]
lib_test_args = [
  '-DHAVE_TEXT=@0@'.format(lib_has_text.to_int()),
  '-DHAVE_IMAGES=@0@'.format(lib_has_images.to_int()),
  '-DIMAGE_CASES="@0@"'.format(meson.project_source_root() / 'tests/fuzz/cases/image'),
]

lib_tests = {
  'path': [],
  'kept_path': [],
  'effects': [],
  'queue': [],
  'frames': [],
  'transport': ['-Wl,--wrap=send,--wrap=recv,--wrap=poll'],
  'allocation': ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup,--wrap=memfd_create',
                 '-Wl,--wrap=sysinfo'],
}
if lib_image_headers.length() > 0
  lib_tests += {'isolate': []}
endif
foreach name, wraps : lib_tests
  test('lib-' + name,
    executable('test_' + name, 'test_' + name + '.c',
      c_args: lib_test_args,
      link_args: wraps,
      dependencies: lib_test_deps,
    ),
    depends: rasterd_exe,
    env: {'RASTERD_PROGRAM': rasterd_exe.full_path()},
    suite: 'lib',
    timeout: 120,
  )
endforeach
