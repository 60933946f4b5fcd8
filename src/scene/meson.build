scene_lib = static_library('scene',
  'account.c', 'compose.c', 'crew.c', 'frame.c', 'op.c', 'pace.c', 'painter.c', 'painter_record.c',
  'plan_apply.c', 'plan_measure.c', 'plan_reserve.c', 'plan_survey.c', 'plane.c', 'queue.c',
  'render.c', 'render_prepare.c', 'resource.c', 'runner.c', 'saved.c', 'saved_read.c', 'scene.c',
  'sheet.c', 'stack.c', 'tagging.c', 'tags.c',
  c_args: per_command_args,
  dependencies: [base_headers_dep, threads_dep],
)
scene_dep = declare_dependency(link_with: scene_lib, dependencies: [raster_dep, threads_dep])
