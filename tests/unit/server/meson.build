test('server-memory',
  executable('test_memory', 'test_memory.c', dependencies: [unit_dep, server_dep]),
  suite: 'server',
)

# For the end-to-end test that fails each of the daemon's allocations in turn.
if get_option('b_sanitize') == 'none'
  shared_module('failing_allocation', 'failing_allocation.c', name_prefix: '',
    dependencies: cc.find_library('dl', required: false),
  )
endif
