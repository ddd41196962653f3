# An application with both plugins linked in. It finds them through pkg-config, or builds
# subprojects/gst-prism.
project('app', 'c')

if get_option('wrap_mode') == 'forcefallback'
  subproject('gst-prism', default_options: ['default_library=static', 'tests=disabled'])
endif

executable('app', 'app.c', dependencies: [dependency('gstprism'), dependency('gstprismv4l2')])
