lib_text_deps = []
lib_has_text = true
foreach name : ['freetype2', 'harfbuzz', 'fribidi', 'fontconfig', 'libunibreak']
  lib_text_deps += dependency(name, required: get_option('text'), include_type: 'system')
  lib_has_text = lib_has_text and lib_text_deps[-1].found()
endforeach
if lib_has_text
  lib_sources += files('bitmap_font.c', 'breaks.c', 'confine.c', 'face.c', 'face_cache.c',
                       'fallback.c', 'font.c', 'font_file.c', 'font_name.c', 'glyphs.c',
                       'installed.c', 'layout.c', 'line.c', 'paragraph.c', 'render.c',
                       'scaled_face.c', 'shaping.c', 'span_list.c', 'style.c', 'text.c', 'unicode.c')
  lib_thai_dep = dependency('libthai', required: get_option('thai'), include_type: 'system')
  lib_deps += [lib_text_deps, lib_thai_dep]
  configure_file(output: 'text_config.h',
                 configuration: {'HAVE_THAI': lib_thai_dep.found().to_int()})
else
  lib_sources += files('absent.c')
endif
