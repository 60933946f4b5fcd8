foreach name : ['lines', 'syntax', 'fit', 'record', 'repeats']
  test('rasterctl ' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [unit_dep, script_dep]),
    suite: 'rasterctl',
  )
endforeach
