lib_text_deps = []
lib_has_text = true
foreach name : ['freetype2', 'harfbuzz', 'fribidi', 'fontconfig', 'libunibreak']
  lib_text_deps += dependency(name, required: get_option('text'), include_type: 'system')
  lib_has_text = lib_has_text and lib_text_deps[-1].found()
endforeach
if lib_has_text
  lib_sources += files('font.c', 'font_name.c', 'glyphs.c', 'layout.c', 'paragraph.c',
                       'render.c', 'text.c')
  lib_deps += lib_text_deps
else
  lib_sources += files('absent.c')
endif
