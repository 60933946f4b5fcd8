test('base', executable('test_base', 'test_base.c', dependencies: [unit_dep, base_dep]),
  suite: 'base',
)
