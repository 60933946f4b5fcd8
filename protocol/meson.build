wire_codec = custom_target('wire',
  output: ['wire.h', 'wire.c'],
  command: [find_program('python3', native: true), files('generate.py'), '@OUTPUT@'],
  depend_files: files('c_codec.py', 'messages.py', 'reference.py', 'schema.py'),
)

wire_lib = static_library('wire', wire_codec,
  'address.c', 'checks.c', 'framing.c', 'sibling.c', 'trace.c',
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
wire_headers_dep = declare_dependency(
  sources: wire_codec[0],
  include_directories: include_directories('.'),
)
wire_dep = declare_dependency(link_with: wire_lib, dependencies: wire_headers_dep)
