test('methods', executable('test_methods', 'test_methods.c', dependencies: [unit_dep, lab_dep]),
  suite: 'rasterlab',
)
