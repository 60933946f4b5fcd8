smooth_test_dep = declare_dependency(
  link_with: static_library('smooth-test', 'sample.c', dependencies: exact_test_dep),
  dependencies: exact_test_dep,
)

foreach name : ['area', 'stroke', 'invariants', 'limits', 'shape_types']
  test('smooth-' + name,
    executable('test_smooth_' + name, 'test_' + name + '.c', dependencies: smooth_test_dep),
    suite: 'smooth',
    timeout: 120,
  )
endforeach

# Apart from the rest, which also runs where there is no Cairo: on ARM, under qemu-user.
smooth_cairo_dep = dependency('cairo', required: not meson.is_cross_build())
if smooth_cairo_dep.found()
  test('smooth-cairo',
    executable('test_smooth_cairo', 'test_cairo.c',
      dependencies: [smooth_test_dep, smooth_cairo_dep.as_system()],
    ),
    suite: 'smooth',
    timeout: 120,
  )
endif
