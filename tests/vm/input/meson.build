if have_evdev
  executable('gadget', 'gadget.c', '../../unit/input/words.c',
    include_directories: include_directories('../../unit/input'),
    dependencies: evdev_deps[0],
  )
endif
