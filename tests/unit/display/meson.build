test('convert',
  executable('test_convert', 'test_convert.c', dependencies: [unit_dep, convert_dep]),
  suite: ['display', 'convert'],
)

display_tests = {'virtual': ['rig.c'], 'backlight': [], 'fbdev_layout': ['fake_ioctl.c']}
if drm_dep.found()
  # The linker takes a file from the display library only if no fake defines its functions.
  on_fakes = ['rig.c', 'fake_kms.c', 'fake_system.c']
  display_tests += {
    'blanking': on_fakes,
    'boards': on_fakes,
    'flips': on_fakes,
    'kms_color': ['fake_ioctl.c'],
    'output_manager': on_fakes,
    'outputs': on_fakes,
    'skip_unchanged': on_fakes,
  }
endif
foreach name, helpers : display_tests
  test(name,
    executable('test_' + name, 'test_@0@.c'.format(name), helpers,
      dependencies: [unit_dep, display_dep, drm_dep],
    ),
    suite: ['display'] + (name == 'outputs' ? ['threads'] : []),
  )
endforeach
