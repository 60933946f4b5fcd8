lib_sources += files('bitmap.c', 'cache.c', 'draw_picture.c', 'files.c', 'load.c', 'picture.c',
                     'placement.c', 'reader.c', 'renditions.c', 'resampler.c', 'save.c',
                     'screenshot.c', 'sizing.c', 'source.c', 'write.c', 'yuv.c', 'yuv_portable.c')

lib_yuv_tiers = []
foreach tier, flags : simd_flags
  lib_yuv_tiers += static_library('yuv-' + tier, 'yuv_@0@.c'.format(tier),
    c_args: flags,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ).extract_all_objects(recursive: false)
endforeach

lib_image_args = []
lib_image_headers = [] # of the libraries that are loaded on first use, and so are not linked

lib_image_deps = [
  dependency('libpng', required: get_option('images')),
  dependency('libjpeg', required: get_option('images')),
]
lib_has_images = lib_image_deps[0].found() and lib_image_deps[1].found()
lib_has_lcms = false

if lib_has_images
  lib_sources += files('decoder.c', 'formats.c', 'png_write.c')
  lib_decoders = ['png', 'jpeg', 'bmp']

  # Not every distribution gives giflib a pkg-config file.
  gif_dep = dependency('', required: false)
  if not get_option('gif').disabled()
    gif_dep = dependency('libgif', version: '>= 5.2', required: false)
  endif
  if not gif_dep.found()
    gif_dep = cc.find_library('gif', has_headers: 'gif_lib.h', required: get_option('gif'))
  endif
  if gif_dep.found()
    lib_decoders += 'gif'
    lib_image_deps += gif_dep
  endif

  webp_deps = [dependency('libwebp', required: get_option('webp')),
               dependency('libwebpdemux', required: get_option('webp'))]
  if webp_deps[0].found() and webp_deps[1].found()
    lib_decoders += 'webp'
    lib_image_deps += webp_deps
  endif

  foreach name, library : {'heif': ['libheif', '>= 1.13'], 'svg': ['librsvg-2.0', '>= 2.52']}
    found = dependency(library[0], version: library[1], required: get_option(name),
                       include_type: 'system')
    if found.found()
      lib_decoders += name
      lib_image_headers += found.partial_dependency(compile_args: true, includes: true)
    endif
  endforeach
  if lib_image_headers.length() > 0
    lib_sources += files('dynamic.c', 'isolate.c')
    if not cc.has_function('dlopen')
      lib_image_deps += cc.find_library('dl')
    endif
  endif

  foreach name : ['png', 'jpeg', 'bmp', 'gif', 'webp', 'heif', 'svg']
    decoder = 'NULL'
    if name in lib_decoders
      lib_sources += files(name + '.c')
      decoder = '&@0@_decoder'.format(name)
    endif
    lib_image_args += '-DDECODER_@0@=@1@'.format(name.to_upper(), decoder)
  endforeach

  lcms_dep = dependency('lcms2', required: get_option('lcms'))
  lib_has_lcms = lcms_dep.found()
  if lib_has_lcms
    lib_image_deps += lcms_dep
  endif
  lib_deps += lib_image_deps
else
  lib_sources += files('absent.c')
endif
lib_sources += files(lib_has_lcms ? 'color_profile.c' : 'color_absent.c')

lib_qr_dep = dependency('qrcodegen', required: get_option('qr'), include_type: 'system')
lib_sources += files(lib_qr_dep.found() ? 'qr.c' : 'qr_absent.c')
lib_deps += lib_qr_dep
