test('platform-time',
  executable('test_platform_time', 'test_time.c', dependencies: [unit_dep, base_dep]),
  suite: 'platform',
)
