evdev_deps = []
have_evdev = true
foreach name : ['libevdev', 'mtdev', 'xkbcommon']
  evdev_deps += dependency(name, required: get_option('input'), include_type: 'system')
  have_evdev = have_evdev and evdev_deps[-1].found()
endforeach

input_core = files('calibration_matrix.c', 'inject.c', 'input.c', 'seat.c')
input_plain = files('devices_none.c', 'keymap_plain.c')
if have_evdev
  input_sources = files(
    'calibration.c', 'contacts.c', 'decoder.c', 'device.c', 'devices.c', 'filter.c',
    'keyboard.c', 'keymap_xkb.c', 'list.c', 'mouse.c', 'node.c', 'pump.c', 'role.c', 'touch.c',
    'tracked.c', udev_dep.found() ? 'udev.c' : 'udev_none.c',
  )
  evdev_deps += udev_dep
else
  evdev_deps = []
  input_sources = input_plain
endif

input_deps = [base_dep, wire_headers_dep, math_dep, threads_dep, evdev_deps]
input_lib = static_library('input', input_core, input_sources, dependencies: input_deps)
input_dep = declare_dependency(link_with: input_lib, dependencies: input_deps)
