test('virtual',
  executable('test_virtual', 'test_virtual.c', 'rig.c', dependencies: [unit_dep, display_dep]),
  suite: 'display',
)
test('convert',
  executable('test_convert', 'test_convert.c', dependencies: [unit_dep, convert_dep]),
  suite: 'display',
)
