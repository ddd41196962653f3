# The part of the mapping that needs GStreamer; the rest is in the core library.
if not gst_dep.found()
  subdir_done()
endif

mapping_dep = declare_dependency(dependencies: [core_dep, gst_dep, gst_video_dep])
