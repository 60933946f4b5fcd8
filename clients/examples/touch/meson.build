executable('kiosk', 'kiosk.c', dependencies: rasterd_dep)
executable('finger-paint', 'finger-paint.c', dependencies: rasterd_dep)
