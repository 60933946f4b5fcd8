lib_sources += files(
  'clips.c', 'color.c', 'frame.c', 'frame_checks.c', 'kept_path.c', 'layers.c', 'motion.c',
  'path.c', 'path_calls.c', 'path_data.c', 'path_parse.c', 'shadow.c', 'shapes.c', 'state.c',
  'state_stack.c', 'state_sync.c',
)
