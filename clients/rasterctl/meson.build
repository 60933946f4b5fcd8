# The files that describe commands. A new one also goes into a group in command_descriptions.py.
command_sources = files(
  'commands/frames.c', 'commands/images.c', 'commands/layers.c', 'commands/motion.c',
  'commands/shapes.c', 'commands/state.c', 'commands/text.c',
)
tool_sources = files(
  'tools/calibrate.c', 'tools/daemon.c', 'tools/events.c', 'tools/help.c', 'tools/input.c',
  'tools/measure_image.c', 'tools/measure_text.c', 'tools/preview.c', 'tools/run.c',
  'tools/screenshot.c',
)

command_tables = custom_target('command_tables',
  output: ['script_table.c', 'tool_table.c'],
  command: [find_program('python3', native: true), files('generate_commands.py'), '@OUTPUT@'],
  depend_files: [command_sources, tool_sources, files('command_descriptions.py', 'options.c')],
)

# Everything but the command line and the tools. The unit tests and the fuzzer link this too.
script_lib = static_library('script', command_sources, command_tables[0],
  'command.c', 'commas.c', 'fit.c', 'image_input.c', 'lines.c', 'match.c', 'number.c', 'problem.c', 'record.c',
  'repeats.c', 'script.c', 'typing.c', 'usage.c', 'words.c',
  include_directories: include_directories('../../protocol'),
  dependencies: [rasterd_dep, math_dep],
)
script_dep = declare_dependency(
  link_with: script_lib,
  include_directories: include_directories('.'),
  dependencies: [rasterd_dep, math_dep],
)

rasterctl = executable('rasterctl', tool_sources, command_tables[1],
  'main.c', 'options.c', 'tools.c', '../../protocol/sibling.c',
  include_directories: include_directories('../../protocol'),
  dependencies: script_dep,
  install: true,
)

install_data('rasterctl.bash',
  rename: 'rasterctl',
  install_dir: get_option('datadir') / 'bash-completion/completions',
)
