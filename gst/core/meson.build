core_sources = files(
  'affine.c',
  'color-matrix.c',
  'color.c',
  'error.c',
  'format-table.c',
  'format.c',
  'geometry.c',
  'layout.c',
  'transfer.c',
  'mapping/v4l2-color-text.c',
  'mapping/v4l2-color.c',
  'mapping/v4l2-field.c',
  'mapping/v4l2-values.c',
  'mapping/android-blob.c',
  'mapping/android.c',
  'plan/chain.c',
  'plan/convert.c',
  'plan/fuse-to-rgb.c',
  'plan/fuse-to-yuv.c',
  'plan/fuse.c',
  'plan/graph.c',
  'plan/interpret.c',
  'plan/light.c',
  'plan/matrix.c',
  'plan/pack.c',
  'plan/plan.c',
  'plan/planes.c',
  'plan/resample.c',
  'plan/slice.c',
  'plan/tiles.c',
  'plan/unpack.c',
  'plan/words.c',
  'plan/worker.c',
)

core_deps = [glib_dep, orc_dep, libm_dep]
subdir('kernels')

core_lib = static_library('prismcore', core_sources, link_whole: kernel_libs,
  include_directories: root_inc, dependencies: core_deps, pic: true)
core_dep = declare_dependency(link_with: core_lib,
  include_directories: root_inc, dependencies: core_deps)

subdir('mapping')
