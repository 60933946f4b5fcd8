exact_test_dep = declare_dependency(
  link_with: static_library('exact-test', 'reference.c', 'sheet.c',
    dependencies: [unit_dep, raster_dep],
  ),
  dependencies: [unit_dep, raster_dep],
)

foreach name : ['span', 'rules', 'random']
  test('exact-' + name,
    executable('test_' + name, 'test_' + name + '.c', dependencies: exact_test_dep),
    suite: 'exact',
  )
endforeach

# The X server judges on the build machine, so a cross build has nothing to ask it.
if not meson.is_cross_build()
  x11_dep = dependency('x11', required: get_option('tests'))
  if x11_dep.found()
    test('exact-x11',
      executable('test_x11', 'test_x11.c', 'xvfb.c', dependencies: [exact_test_dep, x11_dep]),
      suite: 'exact',
    )
  endif
endif

# scripts/test-arm compares its output between processors.
executable('shape_hashes', 'shape_hashes.c', dependencies: exact_test_dep)
