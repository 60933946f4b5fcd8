test('video-yuv',
  executable('test_yuv', 'test_yuv.c', dependencies: [unit_dep, rasterd_core_dep]),
  suite: 'video',
)
