inih_dep = dependency('inih', required: get_option('config'))
systemd_dep = dependency('libsystemd', required: get_option('systemd'))

config_file = get_option('prefix') / get_option('sysconfdir') / 'rasterd' / 'rasterd.conf'
server_deps = [base_dep, wire_dep, scene_dep, display_dep, input_dep, cec_dep, inih_dep,
               systemd_dep, math_dep]
server_args = [
  '-DHAVE_INIH=@0@'.format(inih_dep.found().to_int()),
  '-DRASTERD_CONFIG="@0@"'.format(config_file),
]

request_table = custom_target('handlers',
  output: ['handlers.h', 'handlers.c'],
  command: [find_program('python3', native: true), files('../../protocol/generate.py'), '@OUTPUT@'],
  depend_files: files('../../protocol/c_dispatch.py', '../../protocol/messages.py',
                      '../../protocol/schema.py'),
)

server_lib = static_library('server', request_table,
  'handlers/draw.c', 'handlers/input.c', 'handlers/layers.c', 'handlers/motion.c',
  'handlers/outputs.c', 'handlers/queries.c', 'handlers/resources.c', 'handlers/session.c',
  'handlers/shapes.c', 'handlers/state.c',
  'admission.c', 'animator.c', 'client.c', 'commit.c', 'config.c', 'connection.c', 'dispatch.c',
  'drag.c', 'flags.c', 'foreign.c', 'idle.c', 'inbox.c', 'listener.c', 'machine.c', 'outbox.c',
  'output_value.c', 'press.c', 'route.c', 'screenshot.c', 'server.c', 'settings.c', 'splash.c',
  'values.c', 'watcher.c',
  systemd_dep.found() ? ['notify.c', 'service.c'] : 'service_none.c',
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
