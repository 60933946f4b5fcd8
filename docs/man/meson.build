scdoc = find_program('scdoc', required: get_option('man'), native: true)
if scdoc.found()
  pages = ['rasterd.1', 'rasterctl.1', 'rasterlab.1', 'librasterd.3']
  foreach page : pages + (has_viewer ? ['rasterview.1'] : [])
    custom_target(page,
      input: page + '.scd',
      output: page,
      command: scdoc,
      feed: true,
      capture: true,
      install: true,
      install_dir: get_option('mandir') / 'man' + page.split('.')[1],
    )
  endforeach
endif
