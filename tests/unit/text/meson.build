test('text-sweep',
  executable('test_sweep', 'test_sweep.c', c_args: lib_test_args, dependencies: lib_test_deps),
  depends: rasterd_exe,
  env: {'RASTERD_PROGRAM': rasterd_exe.full_path()},
  suite: 'text',
  timeout: 120,
)
