if inih_dep.found()
  meson.add_install_script('install-config.sh', files('rasterd.conf'), config_file)
endif

if systemd_dep.found()
  units = ['rasterd.service', 'rasterd-console.service']
  foreach unit : units + (has_viewer ? ['rasterview.service'] : [])
    configure_file(
      input: unit + '.in',
      output: unit,
      configuration: {'bindir': get_option('prefix') / get_option('bindir')},
      install_dir: get_option('unitdir'),
    )
  endforeach
  install_data('rasterd.socket', install_dir: get_option('unitdir'))
  install_data('rasterd.sysusers', rename: 'rasterd.conf', install_dir: 'lib/sysusers.d')
  install_data('90-rasterd-backlight.rules', install_dir: get_option('udevdir') / 'rules.d')
  install_data('kiosk.service', install_dir: get_option('datadir') / 'rasterd')
endif
