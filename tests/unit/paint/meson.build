foreach name : ['blur', 'box_shadow', 'flood', 'gradient', 'image', 'image_limits', 'mask']
  test(name,
    executable('test_' + name, 'test_' + name + '.c', 'sheet.c', 'true_blur.c',
      dependencies: [unit_dep, raster_dep],
    ),
    suite: 'paint',
    timeout: 120,
  )
endforeach

# Apart from the rest, which also runs where there is no Cairo: on ARM, under qemu-user.
paint_cairo_dep = dependency('cairo', required: not meson.is_cross_build())
if paint_cairo_dep.found()
  test('paint-cairo',
    executable('test_paint_cairo', 'test_paint_cairo.c', 'sheet.c',
      dependencies: [unit_dep, raster_dep, paint_cairo_dep.as_system()],
    ),
    suite: 'paint',
  )
endif
