lib_sources += files(
  'color.c', 'frame.c', 'kept_path.c', 'layers.c', 'motion.c', 'path.c', 'path_calls.c',
  'path_data.c', 'path_parse.c', 'shapes.c', 'state.c', 'state_stack.c', 'state_sync.c',
)
