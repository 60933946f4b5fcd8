foreach name, wraps : {'sweep': [], 'spans': ['-Wl,--wrap=realloc']}
  test('text-' + name,
    executable('test_text_' + name, 'test_@0@.c'.format(name),
      c_args: lib_test_args,
      link_args: wraps,
      dependencies: lib_test_deps,
    ),
    depends: rasterd_exe,
    env: {'RASTERD_PROGRAM': rasterd_exe.full_path()},
    suite: 'text',
    timeout: 120,
  )
endforeach
