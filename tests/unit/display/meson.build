test('virtual',
  executable('test_virtual', 'test_virtual.c', 'rig.c', dependencies: [unit_dep, display_dep]),
  suite: 'display',
)
