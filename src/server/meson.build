inih_dep = dependency('inih', required: get_option('config'))
systemd_dep = dependency('libsystemd', required: get_option('systemd'))

config_file = get_option('prefix') / get_option('sysconfdir') / 'rasterd' / 'rasterd.conf'
server_deps = [base_dep, wire_dep, scene_dep, display_dep, input_dep, inih_dep, systemd_dep,
               math_dep]
server_args = [
  '-DHAVE_INIH=@0@'.format(inih_dep.found().to_int()),
  '-DRASTERD_CONFIG="@0@"'.format(config_file),
]

server_lib = static_library('server',
  'client.c', 'config.c', 'dispatch.c', 'draw_command.c', 'draw_state.c', 'flags.c',
  'foreign.c', 'frame.c', 'idle.c', 'inbox.c', 'inject.c', 'listener.c', 'outbox.c', 'query.c',
  'route.c', 'server.c',
  systemd_dep.found() ? 'service.c' : 'service_none.c', 'settings.c', 'splash.c', 'values.c',
  c_args: [server_args, per_command_args],
  dependencies: server_deps,
)
server_dep = declare_dependency(
  link_with: server_lib,
  compile_args: server_args,
  dependencies: server_deps,
)

rasterd_exe = executable('rasterd', 'main.c', dependencies: server_dep, install: true)
meson.override_find_program('rasterd', rasterd_exe)
