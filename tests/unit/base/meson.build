foreach name : ['base', 'damage']
  test(name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [unit_dep, base_dep]),
    suite: 'base',
  )
endforeach
