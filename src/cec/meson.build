cec_lib = static_library('cec', 'adapter.c', 'cec.c', 'tv.c', dependencies: base_dep)
cec_dep = declare_dependency(link_with: cec_lib, dependencies: base_dep)
