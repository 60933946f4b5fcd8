exact_test_dep = declare_dependency(
  link_with: static_library('exact-test', 'reference.c', 'sheet.c',
    dependencies: [unit_dep, raster_dep],
  ),
  dependencies: [unit_dep, raster_dep],
)

foreach name : ['span', 'random']
  test('exact-' + name,
    executable('test_' + name, 'test_' + name + '.c', dependencies: exact_test_dep),
    suite: 'exact',
  )
endforeach
