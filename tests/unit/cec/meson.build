test('cec-auto',
  executable('test_auto', 'test_auto.c', dependencies: [unit_dep, cec_dep]),
  suite: 'cec',
)
