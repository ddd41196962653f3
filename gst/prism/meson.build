prism_sources = files(
  'plugin.c',
)

plugins += library('gstprism', prism_sources,
  dependencies: [mapping_dep, gst_base_dep],
  install: true, install_dir: plugins_install_dir)
