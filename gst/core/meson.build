core_sources = files(
  'color.c',
  'error.c',
  'format-table.c',
  'format.c',
  'geometry.c',
  'layout.c',
  'mapping/v4l2-color-text.c',
  'mapping/v4l2-color.c',
  'mapping/v4l2-field.c',
  'mapping/v4l2-values.c',
  'mapping/android-blob.c',
  'mapping/android.c',
)

core_deps = [glib_dep, orc_dep, libm_dep]
core_lib = static_library('prismcore', core_sources,
  include_directories: root_inc, dependencies: core_deps, pic: true)
core_dep = declare_dependency(link_with: core_lib,
  include_directories: root_inc, dependencies: core_deps)

subdir('mapping')
