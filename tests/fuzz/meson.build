# With -Dfuzz=enabled each target is a libFuzzer program. Otherwise it replays its cases as a test.
fuzz_targets = {
  'wire': [['serve.c'], [server_dep]],
  'path': [['serve.c'], [server_dep, rasterd_core_dep]],
  'script': [[], [script_dep]],
  'saved': [[], [scene_dep]],
}
if inih_dep.found()
  fuzz_targets += {'config': [[], [server_dep]]}
endif
if lib_has_images
  fuzz_targets += {'image': [[], [rasterd_core_dep]]}
endif
if lib_has_text
  fuzz_targets += {'text': [[], [rasterd_core_dep]]}
endif

foreach name, parts : fuzz_targets
  if get_option('fuzz').enabled()
    executable('fuzz_' + name, 'fuzz_@0@.c'.format(name), parts[0],
      dependencies: parts[1],
      link_args: '-fsanitize=fuzzer',
    )
  else
    test('replay ' + name,
      executable('replay_' + name, 'fuzz_@0@.c'.format(name), 'replay.c', parts[0],
        dependencies: parts[1],
      ),
      args: meson.current_source_dir() / 'cases' / name,
      suite: 'fuzz',
    )
  endif
endforeach
