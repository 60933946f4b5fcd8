websockets_dep = dependency('libwebsockets', version: '>= 4.1', required: get_option('viewer'),
                            include_type: 'system')
zlib_dep = dependency('zlib', required: get_option('viewer'))
has_viewer = websockets_dep.found() and zlib_dep.found()

if has_viewer
  page = custom_target('page',
    input: ['page/index.html', 'page/input.js', 'page/inspector.js', 'page/main.js',
            'page/picture.js', 'page/style.css'],
    output: 'page.c',
    command: [find_program('python3', native: true), files('embed.py'), '@OUTPUT@', '@INPUT@'],
  )
  executable('rasterview', page,
    'buffer.c', 'http.c', 'main.c', 'mirror.c', 'remote.c', 'server.c', 'viewer.c',
    dependencies: [rasterd_dep, websockets_dep, wire_headers_dep, zlib_dep],
    install: true,
  )
endif
