test('convert',
  executable('test_convert', 'test_convert.c', dependencies: [unit_dep, convert_dep]),
  suite: ['display', 'convert'],
)

display_tests = {'virtual': ['rig.c'], 'backlight': []}
if drm_dep.found()
  # The linker takes from the library only the files for which these have no stand-in.
  on_fakes = ['rig.c', 'fake_kms.c', 'fake_system.c']
  display_tests += {'flips': on_fakes, 'keeper': on_fakes}
endif
foreach name, helpers : display_tests
  test(name,
    executable('test_' + name, 'test_@0@.c'.format(name), helpers,
      dependencies: [unit_dep, display_dep, drm_dep],
    ),
    suite: 'display',
  )
endforeach
