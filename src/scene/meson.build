subdir('render')

scene_lib = static_library('scene',
  'painter.c', 'scene.c',
  'commit/apply.c', 'commit/check.c', 'commit/layer_changes.c', 'commit/measure.c',
  'commit/reserve.c', 'commit/scheduler.c', 'commit/threshold.c', 'commit/worker.c',
  'layers/buffer.c', 'layers/change.c', 'layers/compose.c', 'layers/easing.c', 'layers/fling.c',
  'layers/hit.c', 'layers/motion.c', 'layers/scrolled.c', 'layers/settings.c', 'layers/stack.c',
  'layers/tags.c',
  'record/clip_stack.c', 'record/display_list.c', 'record/effect_cost.c', 'record/effects.c',
  'record/op.c', 'record/path_masks.c', 'record/record.c', 'record/resource.c', 'record/state.c',
  'record/upright.c',
  render_sources,
  'saved/read.c', 'saved/restore.c', 'saved/write.c',
  c_args: per_command_args,
  dependencies: [base_headers_dep, threads_dep],
)
scene_dep = declare_dependency(link_with: scene_lib, dependencies: [raster_dep, threads_dep, math_dep])
