prism_sources = files(
  'dump-planes.c',
  'dump-time.c',
  'dump.c',
  'gstprismparse.c',
  'parse-properties.c',
  'plugin.c',
)

plugins += library('gstprism', prism_sources,
  dependencies: [mapping_dep, gst_base_dep],
  install: true, install_dir: plugins_install_dir)
