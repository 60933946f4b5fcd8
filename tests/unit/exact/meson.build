test('span', executable('test_span', 'test_span.c', dependencies: [unit_dep, raster_dep]),
  suite: 'exact',
)
