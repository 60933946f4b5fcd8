# All but the command line, for the unit tests and the fuzzer too.
script_lib = static_library('script',
  'command.c', 'commas.c', 'fit.c', 'lines.c', 'match.c', 'number.c', 'problem.c', 'record.c',
  'script.c', 'script_commands.c', 'typing.c', 'usage.c', 'words.c',
  include_directories: include_directories('../../protocol'),
  dependencies: [rasterd_dep, math_dep],
)
script_dep = declare_dependency(
  link_with: script_lib,
  include_directories: include_directories('.'),
  dependencies: [rasterd_dep, math_dep],
)

rasterctl = executable('rasterctl',
  'main.c', 'options.c', 'tools.c', 'tools/calibrate.c', 'tools/daemon.c', 'tools/events.c',
  'tools/help.c', 'tools/run.c', 'tools/screenshot.c',
  dependencies: script_dep,
  install: true,
)

install_data('rasterctl.bash',
  rename: 'rasterctl',
  install_dir: get_option('datadir') / 'bash-completion/completions',
)
