scene_lib = static_library('scene',
  'account.c', 'compose.c', 'crew.c', 'frame.c', 'op.c', 'pace.c', 'painter.c', 'painter_record.c',
  'plan_apply.c', 'plan_measure.c', 'plan_reserve.c', 'plan_survey.c', 'plane.c', 'queue.c',
  'render.c', 'render_prepare.c', 'resource.c', 'runner.c', 'saved.c', 'saved_read.c', 'scene.c',
  'sheet.c', 'stack.c', 'tagging.c', 'tags.c',
  # Packing a box's four numbers into a vector costs more than it saves, once for every command.
  c_args: cc.get_supported_arguments('-fno-tree-slp-vectorize'),
  dependencies: [base_headers_dep, threads_dep],
)
scene_dep = declare_dependency(link_with: scene_lib, dependencies: [raster_dep, threads_dep])
