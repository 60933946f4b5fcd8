scene_wraps = []
foreach symbol : ['malloc', 'calloc', 'realloc', 'mmap', 'mmap64', 'mremap', 'munmap',
                  'memfd_create', 'pipe2', 'pthread_create']
  scene_wraps += '-Wl,--wrap=' + symbol
endforeach

scene_test_dep = declare_dependency(
  link_whole: static_library('scene-test', 'commands.c', 'failing.c', 'model.c',
    'model_paint.c', 'pair.c', 'rig.c',
    dependencies: [unit_dep, scene_dep],
  ),
  link_args: scene_wraps,
  dependencies: [unit_dep, scene_dep],
)

foreach name : ['random', 'layers', 'tags', 'heavy', 'threshold', 'resources', 'path_masks',
                'saved', 'motion', 'effects']
  test('scene-' + name,
    executable('test_' + name, 'test_' + name + '.c',
      c_args: '-DFROZEN="@0@/tests/frozen"'.format(meson.project_source_root()),
      link_args: name == 'heavy' ? '-Wl,--wrap=transaction_find' : [],
      dependencies: scene_test_dep,
    ),
    suite: 'scene',
    timeout: 300,
  )
endforeach
