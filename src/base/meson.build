# Each SIMD tier is a static library of its own, so that only its files get its compiler flags.
simd_flags = {}
if host_machine.cpu_family() in ['x86', 'x86_64']
  simd_flags = {'sse2': ['-msse2'], 'avx2': ['-mavx2']}
elif host_machine.cpu_family() == 'aarch64'
  simd_flags = {'neon': []}
elif host_machine.cpu_family() == 'arm'
  neon_flags = ['-march=armv7-a', '-mfpu=neon']
  if cc.compiles('#include <arm_neon.h>\nuint8x8_t v;', args: neon_flags, name: 'NEON')
    simd_flags = {'neon': neon_flags}
  endif
endif

simd_defines = []
foreach tier : ['sse2', 'avx2', 'neon']
  simd_defines += '-DHAVE_@0@=@1@'.format(tier.to_upper(), (tier in simd_flags).to_int())
endforeach

base_headers_dep = declare_dependency(include_directories: src_include, compile_args: simd_defines)
base_lib = static_library('base',
  'account.c', 'arena.c', 'budget.c', 'damage.c', 'fault.c', 'log.c', 'loop.c', 'plane.c',
  'region.c', 'region_builder.c', 'simd.c', 'sysfs.c', 'thread.c', 'thread_pool.c',
  dependencies: [base_headers_dep, threads_dep],
)
base_dep = declare_dependency(link_with: base_lib, dependencies: [base_headers_dep, threads_dep])
