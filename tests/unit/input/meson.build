rig_lib = static_library('input_rig', 'rig.c', dependencies: [unit_dep, input_dep])
evdev_tests = ['devices', 'filter', 'keyboard', 'mouse', 'role', 'touch']
foreach name : ['inject', 'seat'] + (have_evdev ? evdev_tests : [])
  sources = name in ['inject', 'seat'] ? [] : ['fake.c', 'words.c']
  test('input-' + name,
    executable('test_input_' + name, 'test_' + name + '.c', sources,
      link_with: rig_lib, dependencies: [unit_dep, input_dep],
    ),
    suite: 'input',
  )
endforeach

if have_evdev
  test('input-threads',
    executable('test_input_threads', 'test_threads.c', 'fifo_mouse.c',
      dependencies: [unit_dep, input_dep],
    ),
    suite: 'input',
  )
endif

# What a build without the input feature has must pass the same injection tests.
test('input-inject-plain',
  executable('test_input_inject_plain', 'test_inject.c', 'rig.c', input_core, input_plain,
    dependencies: [unit_dep, base_dep, wire_headers_dep],
  ),
  suite: 'input',
)
