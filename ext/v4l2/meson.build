if not cc.has_header('linux/videodev2.h', required: get_option('v4l2'))
  subdir_done()
endif

gst_allocators_dep = dependency('gstreamer-allocators-1.0', version: gst_req)
gudev_dep = dependency('gudev-1.0', required: get_option('gudev'))
v4lconvert_dep = dependency('libv4lconvert', required: get_option('libv4lconvert'))
config.set('HAVE_GUDEV', gudev_dep.found())
config.set('HAVE_LIBV4LCONVERT', v4lconvert_dep.found())

v4l2_sources = files(
  # The device
  'controls.c',
  'device.c',
  'door.c',
  'input.c',
  'replies.c',
  'virtual/chart.c',
  'virtual/settings.c',
  'virtual/stream.c',
  # Negotiation
  'mismatch.c',
  'mode-caps.c',
  'mode.c',
  'negotiate.c',
  'offers.c',
  'sizes.c',
  # Frames
  'copier.c',
  v4lconvert_dep.found() ? 'decoder.c' : 'decoder-none.c',
  'mjpeg.c',
  'output.c',
  'pool.c',
  'queue.c',
  's5c.c',
  'slot.c',
  'stream.c',
  'timing.c',
  # The element and the provider
  'capture.c',
  'connection.c',
  'enums.c',
  'gstprismv4l2provider.c',
  'gstprismv4l2src.c',
  'interfaces.c',
  'properties.c',
  'settings.c',
)

# A library of its own, so that tests can put a faulty driver behind the door.
v4l2_inc = include_directories('..')
v4l2_deps = [mapping_dep, gst_base_dep, gst_allocators_dep, gudev_dep, v4lconvert_dep]
v4l2_lib = static_library('prismv4l2', v4l2_sources,
  c_args: '-D_GNU_SOURCE', include_directories: v4l2_inc, dependencies: v4l2_deps, pic: true)
v4l2_dep = declare_dependency(link_with: v4l2_lib,
  include_directories: v4l2_inc, dependencies: v4l2_deps)

plugins += library('gstprismv4l2', 'plugin.c',
  dependencies: v4l2_dep,
  install: true, install_dir: plugins_install_dir)
