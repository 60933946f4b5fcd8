# Programs that the tests run inside the guest.
foreach area : ['display', 'input']
  if import('fs').exists(area / 'meson.build')
    subdir(area)
  endif
endforeach
