# Benchmarks that go through librasterd and a real daemon.
bench_daemon_args = '-DBENCH_RASTERD="@0@"'.format(rasterd_exe.full_path())

executable('frames', 'trial.c', 'frames.c',
  c_args: bench_daemon_args,
  dependencies: [base_headers_dep, dashboard_dep, math_dep],
  link_depends: rasterd_exe,
)
executable('costs', 'trial.c', 'costs.c',
  c_args: bench_daemon_args,
  dependencies: [base_headers_dep, rasterd_dep, math_dep],
  link_depends: rasterd_exe,
)
